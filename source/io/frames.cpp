#include "hjsolve/io/frames.h"

#include <fmt/core.h>

#include "hjsolve/base/text.h"
#include "hjsolve/io/line_files.h"
#include "hjsolve/io/vtu.h"

namespace hjsolve {
namespace {

std::string array_name(const NamedField& field) {
  return field.name == "u" ? "solution" : field.name;
}

// Slices are numbered as the user listed them.
std::string series_name(const std::vector<Slice>& all, std::size_t index) {
  return index == 0 ? "solution" : fmt::format("slice-{}", index + (all.front().empty() ? 0 : 1));
}

struct FileOfFrame {
  void operator()(const MeshView& view) const {
    std::vector<NamedValues> point_data;
    point_data.reserve(fields.size());
    for (const NamedField& field : fields)
      point_data.push_back({field.name, field.values.values()});
    write_vtu(path, view.mesh, point_data);
  }

  void operator()(const GridView& view) const {
    write_vtu(path, view, output.slices.front(), fields);
  }

  void operator()(const LineView& view) const {
    std::vector<Column> columns;
    columns.reserve(fields.size());
    for (const NamedField& field : fields) columns.push_back({field.name, field.values.values()});
    write_line_vtu(path, view.faces, columns);
  }

  const std::filesystem::path& path;
  const std::vector<NamedField>& fields;
  const GridOutput& output;
};

struct FrameWriter {
  void operator()(const MeshView& view) const {
    FrameLayout layout;
    for (const NamedField& field : fields) layout.fields.push_back(field.name);
    directory.add_frame(
        time,
        [&](const auto& path) {
          FileOfFrame{path, fields, output}(view);
        },
        layout, series);
  }

  void operator()(const GridView& view) const {
    if (output.every_array) {
      const std::string name = fmt::format("solution-{:04}.npy", directory.frames());
      write_npy(directory.claim(name), view, fields.front().values);
    }
    for (std::size_t index = 0; index < output.slices.size(); ++index) {
      add_frame(directory, index == 0 ? series : series_name(output.slices, index), time, view,
                output.slices[index], fields);
    }
  }

  void operator()(const LineView& view) const {
    directory.add_frame(
        time,
        [&](const auto& path) {
          FileOfFrame{path, fields, output}(view);
        },
        {}, series);
  }

  OutputDirectory& directory;
  double time;
  const std::vector<NamedField>& fields;
  const GridOutput& output;
  std::string series;
};

}  // namespace

std::vector<std::string> describe_slices(const GridOutput& output, int dimension) {
  std::vector<std::string> lines;
  for (std::size_t index = 0; index < output.slices.size(); ++index) {
    std::vector<std::string> held;
    for (const auto& [axis, value] : output.slices[index]) {
      held.push_back(fmt::format("{} = {:g}", axis_name(axis, dimension), value));
    }
    if (held.empty()) continue;
    lines.push_back(
        fmt::format("{}.pvd shows the slice {}.", series_name(output.slices, index), join(held)));
  }
  return lines;
}

void write_frame(OutputDirectory& directory, double time, const View& view,
                 const std::vector<NamedField>& fields, const GridOutput& output) {
  std::visit(FrameWriter{directory, time, fields, output, "solution"}, view);
}

void write_side_frame(OutputDirectory& directory, const std::string& series, double time,
                      const View& view, const std::vector<NamedField>& fields,
                      const GridOutput& output) {
  GridOutput first;
  if (!output.slices.empty()) first.slices = {output.slices.front()};
  std::visit(FrameWriter{directory, time, fields, first, series}, view);
}

void write_frame_file(const std::filesystem::path& path, const View& view,
                      const std::vector<NamedField>& fields, const GridOutput& output) {
  std::visit(FileOfFrame{path, fields, output}, view);
}

void write_arrays(OutputDirectory& directory, const GridView& grid,
                  const std::vector<NamedField>& fields) {
  for (const NamedField& field : fields) {
    write_npy(directory.claim(array_name(field) + ".npy"), grid, field.values);
  }
  for (int axis = 0; axis < grid.box.dimension(); ++axis) {
    directory.write(
        fmt::format("solution_x{}.npy", axis + 1),
        [&](const std::filesystem::path& path) { write_npy(path, grid.box[axis], grid.on_cells); });
  }
}

}  // namespace hjsolve
