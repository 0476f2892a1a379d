#include "hjsolve/io/grid_files.h"
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include <deque>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/io/vtu_stream.h"
#include "hjsolve/spaces/grid/interpolation.h"
#include "hjsolve/spaces/grid/patch.h"

namespace hjsolve {
namespace {

using Places = std::array<std::size_t, max_dimension>;

// Calls `body(places)` for each combination of places below `counts`, the first running fastest.
template <typename Body>
void for_places(const std::vector<std::size_t>& counts, const Body& body) {
  for (Places places{};;) {
    body(places);
    std::size_t k = 0;
    while (k < counts.size() && ++places[k] == counts[k]) places[k++] = 0;
    if (k == counts.size()) return;
  }
}

// Calls `body(places, count)` for the combinations with the numbers begin, ..., end - 1, in runs
// along the first axis. `places` are those at the start of a run.
template <typename Body>
void for_runs(const std::vector<std::size_t>& counts, std::size_t begin, std::size_t end,
              const Body& body) {
  while (begin < end) {
    Places places{};
    for (std::size_t k = 0, rest = begin; k < counts.size(); rest /= counts[k++])
      places[k] = rest % counts[k];
    const std::size_t count = std::min(end - begin, counts[0] - places[0]);
    body(places, count);
    begin += count;
  }
}

// The cells along one axis that a rank shows.
struct Stretch {
  Stretch(const GridView& layout, int k)
      : axis(k),
        first(layout.points[k].first),
        cells(std::min(layout.points[k].nodes(), layout.box[k].cells - first)) {}

  int axis;
  std::size_t first;
  std::size_t cells;
};

std::vector<std::size_t> points_along(const std::vector<Stretch>& axes, bool on_cells = false) {
  std::vector<std::size_t> counts(axes.size());
  for (std::size_t k = 0; k < axes.size(); ++k) counts[k] = axes[k].cells + (on_cells ? 0 : 1);
  return counts;
}

// Where a patch has the layer with this place in the box, or its periodic image.
inline std::size_t place_in(const Axis& patch, std::size_t place) {
  return patch.find(place == patch.all_nodes() ? 0 : place).value_or(0);
}

std::size_t offset_in(const Grid& patch, int axis, std::size_t place) {
  return place_in(patch[axis], place) * patch.stride(axis);
}

void write_cells(VtuStream& file, const std::vector<Stretch>& axes) {
  const std::vector<std::size_t> points = points_along(axes);
  const std::vector<std::size_t> cells = points_along(axes, true);
  const std::size_t row = points[0];
  const std::size_t layer = axes.size() > 1 ? row * points[1] : 0;
  const std::array<std::size_t, 8> offsets{0,     1,         row + 1,         row,
                                           layer, layer + 1, layer + row + 1, layer + row};
  const std::size_t corners = std::size_t{1} << axes.size();
  const std::array types{VtkCell::Line, VtkCell::Quad, VtkCell::Hexahedron};
  file.cells(types.at(axes.size() - 1), corners,
             [&](std::size_t begin, std::size_t end, const auto& put) {
               for_runs(cells, begin, end, [&](const Places& at, std::size_t count) {
                 const std::size_t first = at[0] + at[1] * row + at[2] * layer;
                 for (std::size_t point = first; point < first + count; ++point) {
                   for (std::size_t k = 0; k < corners; ++k) put(point + offsets[k]);
                 }
               });
             });
}

// Version 1.0 of the format, whose data start at a multiple of 64 bytes.
std::string npy_header(const std::vector<std::size_t>& shape) {
  std::string text =
      fmt::format("{{'descr': '{}f8', 'fortran_order': True, 'shape': ({},), }}",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', fmt::join(shape, ", "));
  const std::string magic("\x93NUMPY\x01\x00", 8);
  text.append(63 - (magic.size() + 2 + text.size()) % 64, ' ') += '\n';
  return magic + static_cast<char>(text.size() % 256) + static_cast<char>(text.size() / 256) + text;
}

template <typename Put>
void put_values(const GridView& layout, const Slice& slice, const std::vector<Stretch>& axes,
                const Patch& patch, std::size_t begin, std::size_t end, const Put& put) {
  const Grid whole = layout.points.whole();
  Position position(whole.dimension());
  for (const auto& [axis, coordinate] : slice) position[axis] = coordinate;
  if (layout.on_cells) position = in_cell(layout.box, position);
  const auto put_run = [&](const Places& places, std::size_t count) {
    const double* line = patch.values().data();
    for (std::size_t k = 1; k < axes.size(); ++k) {
      const std::size_t place = axes[k].first + places[k];
      line += offset_in(patch.grid(), axes[k].axis, place);
      position[axes[k].axis] = whole[axes[k].axis].coordinate(place);
    }
    const Axis along = patch.grid()[axes[0].axis];
    const std::size_t first = axes[0].first + places[0];
    for (std::size_t place = first; place < first + count; ++place) {
      if (slice.empty()) {
        put(line[place_in(along, place)]);
      } else {
        position[axes[0].axis] = whole[axes[0].axis].coordinate(place);
        put(interpolate(patch.grid(), patch.values(), position));
      }
    }
  };
  for_runs(points_along(axes, layout.on_cells), begin, end, put_run);
}

// This rank's part of a frame. All ranks must make it, and one that has no part need not write it.
struct GridPiece {
  GridPiece(const GridView& view, const Slice& shown, const std::vector<NamedField>& named)
      : layout(view), slice(shown), fields(named), frame{{}, view.on_cells} {
    for (const NamedField& field : fields) {
      frame.fields.push_back(field.name);
      patches.emplace_back(layout.points, field.values, 1);
    }
    for (int k = 0; k < layout.box.dimension(); ++k) {
      if (slice.count(k) > 0) {
        const Axis& along = layout.points[k];
        frame.has_piece = frame.has_piece && along.find(Bracket(along, slice.at(k)).nodes[0]);
      } else {
        cells *= axes.emplace_back(layout, k).cells;
        points *= axes.back().cells + 1;
      }
    }
  }

  void write(const std::filesystem::path& path) const {
    VtuStream file(path, points, cells);
    file.points([&](std::size_t begin, std::size_t end, const auto& put) {
      const auto coordinate = [&](std::size_t k, std::size_t place) {
        return k < axes.size() ? layout.box[axes[k].axis].coordinate(axes[k].first + place) : 0;
      };
      for_runs(points_along(axes), begin, end, [&](const Places& at, std::size_t count) {
        const double y = coordinate(1, at[1]);
        const double z = coordinate(2, at[2]);
        for (std::size_t i = at[0]; i < at[0] + count; ++i) {
          for (const double value : {coordinate(0, i), y, z}) put(value);
        }
      });
    });
    write_cells(file, axes);
    for (std::size_t f = 0; f < fields.size(); ++f) {
      file.field(fields[f].name, layout.on_cells,
                 [&](std::size_t begin, std::size_t end, const auto& put) {
                   put_values(layout, slice, axes, patches[f], begin, end, put);
                 });
    }
    file.finish();
  }

  const GridView& layout;
  const Slice& slice;
  const std::vector<NamedField>& fields;
  FrameLayout frame;
  std::deque<Patch> patches;
  std::vector<Stretch> axes;
  std::size_t points = 1;
  std::size_t cells = 1;
};

}  // namespace

void add_frame(OutputDirectory& directory, const std::string& series, double time,
               const GridView& layout, const Slice& slice, const std::vector<NamedField>& fields) {
  const GridPiece piece(layout, slice, fields);
  directory.add_frame(
      time, [&](const std::filesystem::path& path) { piece.write(path); }, piece.frame, series);
}

void write_vtu(const std::filesystem::path& path, const GridView& layout, const Slice& slice,
               const std::vector<NamedField>& fields) {
  GridPiece(layout, slice, fields).write(path);
}

void write_npy(const std::filesystem::path& path, const GridView& layout, const Field& values) {
  const Grid& block = layout.points;
  std::vector<std::size_t> shape;
  std::vector<std::size_t> counts;
  Patch::Margins margins{};
  for (int k = 0; k < block.dimension(); ++k) {
    margins[k] = block[k].periodic && !layout.on_cells ? 1 : 0;
    shape.push_back(block[k].all_nodes() + margins[k]);
    counts.push_back(block[k].nodes() + (block[k].has_end(true) ? margins[k] : 0));
  }
  const Patch patch(block, values, margins);
  const std::unique_ptr<FileWriter> file =
      is_first_rank() ? std::make_unique<FileWriter>(path) : nullptr;
  if (file) file->write(npy_header(shape));
  Funnel funnel(std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies()),
                [&](const double* run, std::size_t count) { file->write(bytes_of(run, count)); });
  const bool ends_in_image = std::exchange(counts[0], 1) > block[0].nodes();
  for_places(counts, [&](const Places& places) {
    const double* line = patch.values().data();
    std::size_t number = 0;
    for (int k = block.dimension() - 1; k >= 0; --k) {
      number = number * shape[k] + block[k].first + places[k];
      if (k > 0) line += offset_in(patch.grid(), k, block[k].first + places[k]);
    }

    funnel.put(number, line + offset_in(patch.grid(), 0, block[0].first), block[0].nodes());
    if (ends_in_image)
      funnel.put(number + block[0].nodes(), line + offset_in(patch.grid(), 0, 0), 1);
  });
  funnel.finish();
  if (file) file->commit();
}

void write_npy(const std::filesystem::path& path, const Axis& axis, bool on_cells) {
  std::vector<double> coordinates(axis.cells + (on_cells ? 0 : 1));
  const Axis where = on_cells ? Grid({axis}).centres()[0] : axis;
  for (std::size_t i = 0; i < coordinates.size(); ++i) coordinates[i] = where.coordinate(i);
  write_file(path, {npy_header({coordinates.size()}), bytes_of(coordinates)});
}

}  // namespace hjsolve
