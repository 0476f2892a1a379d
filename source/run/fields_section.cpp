#include "hjsolve/run/fields_section.h"

#include <fmt/format.h>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/io/read_npy.h"
#include "hjsolve/io/formats/vtk_xml.h"
#include "hjsolve/spaces/grid/grid_data.h"
#include "hjsolve/spaces/simplex/mesh_data.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"

namespace hjsolve {
namespace {

// Data that miss a part of the domain miss some of this many unknowns, spread over it.
constexpr std::size_t most_coverage_samples = 4000;

const Key data_fields{
    "Problem", "Fields", "",
    "Functions of the position from files, under names that every formula may "
    "use: 'speed: map.npy; d: old.vtu, u'. A .npy file has a value for each node "
    "of the box, or with ', cells' for each cell. A .msh file has node data and "
    "a .vtu or .pvtu file point data, of which a name after the comma picks one."};

struct FieldEntry {
  std::string name;
  std::string file;
  std::string part;
};

std::vector<FieldEntry> field_entries(const Parameters& parameters) {
  std::vector<FieldEntry> entries;
  for (const std::string& text : split(parameters.get(data_fields), ';')) {
    if (text.empty()) continue;
    const std::size_t colon = std::min(text.find(':'), text.size() - 1);
    const std::vector<std::string> rest = split(text.substr(colon + 1), ',');
    if (rest.empty() || rest.size() > 2) {
      parameters.refuse(data_fields, fmt::format("'{}' is not of the form 'name: file'. Write for "
                                                 "example 'speed: map.npy; d: old.vtu, u'.",
                                                 text));
    }
    entries.push_back(
        {trim(text.substr(0, colon)), rest[0], rest.size() > 1 ? unquote(rest[1]) : ""});
  }
  return entries;
}

// The array may repeat the first node of a periodic axis at its end, as a run's own arrays do.
std::shared_ptr<const DataField> array_on_box(const Array& array, const std::vector<Axis>& box,
                                              bool on_cells) {
  std::vector<std::size_t> expected(box.size());

  bool fits = array.shape.size() == box.size();
  for (std::size_t k = 0; k < box.size(); ++k) {
    expected[k] = on_cells ? box[k].cells : box[k].nodes();
    fits = fits &&
           (array.shape[k] == expected[k] || (!on_cells && array.shape[k] == box[k].cells + 1));
  }
  if (!fits) {
    throw InputError(fmt::format(
        "its shape is ({}), and the box has ({}) {}. Give an array of that shape, with x as its "
        "first index; or change Domain/Cells.{}",
        fmt::join(array.shape, ", "), fmt::join(expected, ", "), on_cells ? "cells" : "nodes",
        on_cells ? "" : " For one value per cell, write ', cells' after the file."));
  }
  const Grid grid = on_cells ? Grid(box).centres() : Grid(box);
  std::vector<double> values(grid.nodes());
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::size_t from = 0;
    for (int k = grid.dimension() - 1; k >= 0; --k) from = from * array.shape[k] + grid.place(i, k);
    values[i] = array.values[from];
    if (std::isfinite(values[i])) continue;
    throw InputError(
        fmt::format("it holds {} for x = {}. Give finite values; for inf, a large one will do.",
                    values[i], describe(grid.position(i))));
  }
  return grid_data(grid, std::move(values));
}

std::shared_ptr<const DataField> load_field(const std::filesystem::path& path,
                                            const std::string& part, const std::vector<Axis>& box) {
  const std::string kind = fold(path.extension().string());
  const bool is_vtk = kind == ".vtu" || kind == ".pvtu";
  const std::string bytes = kind == ".msh" || is_vtk ? "" : read_bytes(path);
  SimplexMesh gmsh = kind == ".msh" ? read_data_mesh(path, {part}) : SimplexMesh();
  try {
    if (kind == ".msh") return mesh_data(std::move(gmsh));
    if (is_vtk) return mesh_data(read_data_mesh(path, {part}));
    if (kind != ".npy")
      throw InputError("its name does not end in .npy, .msh, .vtu or .pvtu. Give one of those.");
    if (box.empty())
      throw InputError(
          "an array has no positions, and needs a box. On a mesh, give Gmsh node data or a .vtu "
          "file.");
    if (!part.empty() && part != "cells")
      throw InputError(
          fmt::format("'{}' means nothing for an array. Write 'cells', or nothing.", part));
    return array_on_box(parse_npy(bytes), box, !part.empty());
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.lexically_normal().string(), error.what()));
  }
}

std::shared_ptr<const DataField> field_from_memory(const FieldArray& given,
                                                   const std::vector<Axis>& box,
                                                   const std::optional<SimplexMesh>& mesh) {
  const Array& array = given.array;
  double size = 1;
  for (const std::size_t count : array.shape) size *= static_cast<double>(count);
  if (size != static_cast<double>(array.values.size())) {
    throw InputError(
        fmt::format("it has {} values, and the shape ({}). Give one value for each entry.",
                    array.values.size(), fmt::join(array.shape, ", ")));
  }
  if (!box.empty()) return array_on_box(array, box, given.on_cells);
  if (!mesh || given.on_cells || array.values.size() != mesh->vertices.size()) {
    throw InputError(
        "it has no positions. Give a box, or a mesh in memory and one value for each of its "
        "vertices.");
  }
  require_sound(*mesh);
  SimplexMesh carrier = *mesh;
  if (carrier.cells.empty()) throw InputError("its mesh has no cells. Give some.");
  carrier.vertex_values = array.values;
  return mesh_data(std::move(carrier));
}

}  // namespace

Keys fields_keys() { return {data_fields}; }

LoadedFields read_fields(const Parameters& parameters, const Constants& constants,
                         const std::vector<Axis>& box, const CaseData& data) {
  LoadedFields loaded;
  loaded.origin = parameters.origin(data_fields);
  const auto require_free = [&](const std::string& name) {
    if (is_free_name(name) && name != "u" &&
        constants.count(name) + loaded.by_name.count(name) == 0)
      return;
    refuse(loaded.origin, fmt::format("'{}' is no name, or is already that of a variable, a "
                                      "constant, a function or a field. Choose another.",
                                      name));
  };
  for (const FieldEntry& entry : field_entries(parameters)) {
    require_free(entry.name);
    loaded.by_name[entry.name] = about(loaded.origin, [&] {
      return load_field(parameters.input_file(data_fields, entry.file), entry.part, box);
    });
  }
  for (const auto& entry : data.fields) {
    const std::string& name = entry.first;
    const FieldArray& given = entry.second;
    require_free(name);
    loaded.by_name[name] = about(fmt::format("the array '{}'", name),
                                 [&] { return field_from_memory(given, box, data.mesh); });
    const std::uint32_t sum =
        checksum(bytes_of(given.array.values), checksum(given.on_cells ? "cells" : ""));
    loaded.from_memory.push_back(fmt::format("{}: an array with the checksum {:08x}", name, sum));
  }
  return loaded;
}

void LoadedFields::require_coverage(const Space& space) const {
  if (by_name.empty()) return;
  std::size_t unknowns = 0;
  for (const Numbering::Run& run : space.numbering().runs) unknowns += run.count;
  std::vector<Position> positions{space.position(unknowns - 1)};
  for (std::size_t i = 0; i < unknowns; i += 1 + unknowns / most_coverage_samples)
    positions.push_back(space.position(i));
  for (const auto& [name, field] : by_name) {
    for (const Position& position : positions) {
      if (field->covers(position)) continue;
      refuse(origin, fmt::format("the mesh of '{}' does not reach the point {} of the domain. Give "
                                 "data on the whole domain, in its units and dimensions.",
                                 name, describe(position)));
    }
  }
}

std::string describe_fields(const Parameters& parameters, const LoadedFields& fields) {
  std::vector<std::string> texts = fields.from_memory;
  for (const auto& [name, file, part] : field_entries(parameters)) {
    std::uint32_t sum = checksum(part);
    for (const auto& piece : pieces_of(parameters.input_file(data_fields, file)))
      sum = checksum(read_bytes(piece), sum);
    texts.push_back(fmt::format("{}: a file with the checksum {:08x}", name, sum));
  }
  return join(texts, "; ");
}

void protect_fields(const Parameters& parameters, const std::filesystem::path& directory) {
  for (const FieldEntry& entry : field_entries(parameters)) {
    const std::filesystem::path input = parameters.input_file(data_fields, entry.file);
    for (const std::filesystem::path& doomed : earlier_files(directory)) {
      std::error_code ignored;
      if (!equivalent(input, doomed, ignored)) continue;
      parameters.refuse(data_fields,
                        fmt::format("{} is from an earlier run in the output folder, and this run "
                                    "would remove it. Choose another folder, or move the file.",
                                    doomed.string()));
    }
  }
}

void anchor_fields(Parameters& parameters) {
  std::vector<std::string> texts;
  for (const auto& [name, file, part] : field_entries(parameters)) {
    texts.push_back(fmt::format("{}: \"{}\"{}", name,
                                anchored(parameters.input_file(data_fields, file)),
                                part.empty() ? "" : ", \"" + part + '"'));
  }
  parameters.set(data_fields, join(texts, "; "));
}

}  // namespace hjsolve
