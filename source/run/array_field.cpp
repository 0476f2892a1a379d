#include "hjsolve/run/array_field.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "hjsolve/base/error.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/formats/field_choice.h"
#include "hjsolve/io/formats/image.h"
#include "hjsolve/io/regular_data.h"
#include "hjsolve/run/field_entry.h"

namespace hjsolve {
namespace {

// A header of NumPy's own making has 128 bytes.
constexpr std::size_t most_header_bytes = 1 << 20;

bool is_image_file(const std::filesystem::path& path) {
  const std::set<std::string> endings{".png", ".pgm", ".ppm", ".pnm", ".tif", ".tiff"};
  return endings.count(fold(path.extension().string())) > 0;
}

struct ArrayOptions {
  explicit ArrayOptions(const std::vector<std::string>& words) {
    for (const std::string& word : words) {
      if (fold(word) == "cells") {
        on_cells = true;
      } else if (const auto corners = arguments_of("over", word); corners && !over) {
        over = corners;
      } else if (component.empty()) {
        component = word;
      } else {
        throw InputError(fmt::format(
            "'{}' is one word too many. An array takes 'cells', 'over(...)' and a component.",
            word));
      }
    }
  }

  bool on_cells = false;
  std::optional<std::string> over;
  std::string component;
};

std::vector<Axis> box_between(const std::string& text, const Constants& constants) {
  std::vector<std::vector<std::string>> corners;
  for (const std::string& corner : split(text, ';')) corners.push_back(split(corner, ','));
  std::vector<Axis> box;
  if (corners.size() == 2 && corners[0].size() == corners[1].size()) {
    for (std::size_t k = 0; k < corners[0].size(); ++k)
      box.push_back(
          {constant_value(corners[0][k], constants), constant_value(corners[1][k], constants)});
  }
  const auto is_sound = [](const Axis& axis) {
    return axis.length() > 0 && axis.length() < infinity;
  };
  if (box.empty() || box.size() > max_dimension || !std::all_of(box.begin(), box.end(), is_sound)) {
    throw InputError(fmt::format(
        "'over({})' is no box. Give its lower and its upper corner, as in over(0, 0; 30, 15); or "
        "write over(domain).",
        text));
  }
  return box;
}

// The array may repeat the first node of a periodic axis at its end, as a run's own arrays do.
void require_fit(const std::vector<std::size_t>& shape, const std::vector<Axis>& box,
                 bool on_cells) {
  std::vector<std::size_t> expected(box.size());
  bool fits = shape.size() == box.size();
  for (std::size_t k = 0; k < box.size(); ++k) {
    expected[k] = on_cells ? box[k].cells : box[k].nodes();
    fits = fits && (shape[k] == expected[k] || (!on_cells && shape[k] == box[k].cells + 1));
  }
  if (fits) return;
  throw InputError(fmt::format(
      "its shape is ({}), and the box has ({}) {}. Give an array of that shape, with x as its "
      "first index; or change Domain/Cells.{} To stretch it over the box, write ', "
      "over(domain)'.{}",
      fmt::join(shape, ", "), fmt::join(expected, ", "), on_cells ? "cells" : "nodes",
      on_cells ? "" : " For one value per cell, write ', cells' after the file.",
      shape.size() == box.size() + 1 ? " If its last index is that of a component, name one, as in "
                                       "', 0'."
                                     : ""));
}

// The box with the cells of an array that spans it.
std::vector<Axis> spanned_by(const std::vector<std::size_t>& shape, std::vector<Axis> box,
                             bool on_cells) {
  const std::size_t least = on_cells ? 1 : 2;
  if (shape.size() != box.size() || *std::min_element(shape.begin(), shape.end()) < least) {
    throw InputError(fmt::format(
        "its shape is ({}), and it is laid over a box in {} dimensions. Give it that many axes, "
        "with x first and at least {} values along each; or name a component, as in ', 0'.",
        fmt::join(shape, ", "), box.size(), least));
  }
  for (std::size_t k = 0; k < box.size(); ++k) {
    box[k].cells = on_cells ? shape[k] : shape[k] - 1;
    box[k].periodic = box[k].periodic && on_cells;
  }
  return box;
}

std::string placement_note(const std::vector<Axis>& box, const std::string& subject) {
  Position lower;
  Position upper;
  Position spacing;
  for (const Axis& axis : box) {
    lower.push_back(axis.lower);
    upper.push_back(axis.upper);
    spacing.push_back(axis.spacing());
  }
  return fmt::format("{} is laid over the box from {} to {}, at a spacing of {}.", subject,
                     describe(lower), describe(upper), describe(spacing));
}

// The last index is that of the component.
Array component_array(const Array& array, const std::string& component) {
  if (array.shape.size() < 2 || array.values.empty())
    throw InputError(fmt::format("it has no component '{}'. Remove that.", component));
  const std::size_t count = array.shape.back();
  const std::size_t size = array.values.size() / count;
  std::vector<double> tuples(array.values.size());
  for (std::size_t i = 0; i < tuples.size(); ++i)
    tuples[i % size * count + i / size] = array.values[i];
  return {{array.shape.begin(), array.shape.end() - 1},
          FieldChoice{"", component}.component_of(std::move(tuples), count)};
}

RegularData npy_data(const std::shared_ptr<const OpenFile>& file, const std::string& component,
                     std::size_t dimension) {
  const NpyHeader header = parse_npy_header(file->read(0, most_header_bytes), file->size());
  if (component.empty()) return regular_data(file, header);
  if (header.shape.size() != dimension + 1) {
    throw InputError(fmt::format(
        "'{}' means nothing for an array of shape ({}), which has no further index for components. "
        "Write 'cells', 'over(...)' or nothing.",
        component, fmt::join(header.shape, ", ")));
  }
  require_memory(
      4.0 * sizeof(double) * static_cast<double>(file->size()) / static_cast<double>(header.size),
      "its values", "Save the one component in a file of its own.");
  return regular_data(component_array(parse_npy(file->read(0, file->size())), component));
}

std::shared_ptr<const DataField> image_field(const Image& image, const std::string& channel,
                                             const std::vector<Axis>& ground, bool is_on_grid,
                                             std::size_t parts, std::vector<std::string>& notes) {
  if (ground.size() < 2)
    throw InputError("an image needs a domain in two or more dimensions. Give a .npy file.");
  const std::vector<Axis> box =
      spanned_by({image.width, image.height}, {ground[0], ground[1]}, true);
  const bool fits = is_on_grid && ground[0].cells == image.width && ground[1].cells == image.height;
  if (!fits) {
    const bool is_finer =
        parts * ground[0].cells < image.width || parts * ground[1].cells < image.height;
    notes.push_back(
        placement_note(box,
                       fmt::format("The image of {} by {} pixels", image.width, image.height)) +
        (is_on_grid && is_finer
             ? fmt::format(
                   " The grid may miss its finest details: Domain/Cells = {}, {} has a cell "
                   "for each pixel.",
                   image.width, image.height)
             : ""));
  }
  return grid_data(box, regular_data(image_values(image, channel, notes)), true);
}

}  // namespace

bool is_array_file(const std::filesystem::path& path) {
  return is_image_file(path) || fold(path.extension().string()) == ".npy";
}

std::shared_ptr<const DataField> read_array_field(const std::filesystem::path& path,
                                                  const std::vector<std::string>& options,
                                                  const Constants& constants,
                                                  const ArrayGround& ground,
                                                  std::vector<std::string>& notes) {
  const ArrayOptions given(options);
  const auto file = std::make_shared<const OpenFile>(path);
  const bool has_own_box = given.over && fold(*given.over) != "domain";
  std::vector<Axis> box = has_own_box ? box_between(*given.over, constants) : ground.box();
  const std::string bytes = is_image_file(path) ? read_bytes(path) : "";
  return about(path.lexically_normal().string(), [&] {
    if (is_image_file(path)) {
      return image_field(parse_image(bytes), given.component, box, ground.has_cells && !has_own_box,
                         ground.parts, notes);
    }
    RegularData data = npy_data(file, given.component, box.size());
    if (ground.has_cells && !given.over) {
      require_fit(data.shape, box, given.on_cells);
    } else {
      box = spanned_by(data.shape, box, given.on_cells);
      notes.push_back(
          placement_note(box, fmt::format("The array of shape ({})", fmt::join(data.shape, ", "))));
    }
    return grid_data(box, std::move(data), given.on_cells);
  });
}

std::shared_ptr<const DataField> array_on_box(Array array, const std::vector<Axis>& box,
                                              bool on_cells) {
  require_fit(array.shape, box, on_cells);
  return grid_data(box, regular_data(std::move(array)), on_cells);
}

}  // namespace hjsolve
