#include "hjsolve/run/fields_section.h"

#include <fmt/format.h>

#include "hjsolve/base/checksum.h"
#include "hjsolve/base/memory.h"
#include "hjsolve/base/open_file.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/io/formats/vtk_xml.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/io/read_mesh.h"
#include "hjsolve/run/array_field.h"
#include "hjsolve/run/field_coverage.h"
#include "hjsolve/run/field_entry.h"
#include "hjsolve/run/region_field.h"
#include "hjsolve/spaces/simplex/mesh_data.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve {
namespace {

const Key data_fields{
    "Problem", "Fields", "",
    "Functions of the position, under names that every formula may use: 'speed: map.png; d: "
    "old.vtu, u; wx: flow.vtu, wind, x; c: regions(rock = 2, soil = 1)'. A .npy file has a value "
    "for each node of the box, or with ', cells' for each cell; an image (.png, .pgm, .tif) has "
    "one for each cell. Of a .msh, .vtu, .pvtu or .vtk file, a name picks the field, and a second "
    "word its component."};

std::vector<FieldEntry> field_entries(const Parameters& parameters) {
  std::vector<FieldEntry> entries;
  for (const std::string& text : split(parameters.get(data_fields), ';')) {
    if (!text.empty())
      entries.push_back(parameters.about(data_fields, [&] { return FieldEntry(text); }));
  }
  return entries;
}

// The first rank has the mesh, and all get its box.
std::vector<Axis> box_around(const SimplexMesh& mesh) {
  const auto [lower, upper] = bounding_box(mesh);
  const std::vector<double> known =
      best_of_ranks(is_first_rank() ? 1 : 0, std::vector{1.0 * mesh.dimension, lower[0], upper[0],
                                                         lower[1], upper[1], lower[2], upper[2]});
  std::vector<Axis> box(static_cast<std::size_t>(known[0]));
  for (std::size_t k = 0; k < box.size(); ++k) box[k] = {known[2 * k + 1], known[2 * k + 2]};
  return box;
}

std::shared_ptr<const DataField> mesh_file_field(const std::filesystem::path& path,
                                                 std::vector<std::string> options,
                                                 const std::function<bool()>& is_on_surface,
                                                 std::vector<std::string>& notes,
                                                 Warnings& warnings) {
  const std::string file = path.lexically_normal().string();
  if (!is_data_mesh_file(path)) {
    refuse(
        file,
        "its name does not end in .npy, .png, .pgm, .tif, .msh, .vtu, .pvtu or .vtk. Give one of "
        "those.");
  }
  if (options.size() > 2)
    refuse(file, "after it come at most the name of a field and a component. Remove the rest.");
  options.resize(2);
  SimplexMesh mesh = read_data_mesh(path, {options[0], options[1]});
  mesh.is_surface = has_curved_cells(mesh) && is_on_surface();
  notes = std::move(mesh.notes);
  warnings = std::move(mesh.warnings);
  return about(file, [&] { return mesh_data(std::move(mesh)); });
}

void load_field(const FieldEntry& entry, const Parameters& parameters, const Constants& constants,
                const FieldDomain& domain, LoadedFields& loaded) {
  const auto mesh = [&]() -> const SimplexMesh& {
    loaded.follow_mesh = true;
    return domain.mesh();
  };
  std::shared_ptr<const DataField>& field = loaded.by_name[entry.name];
  if (const std::optional<std::string> list = entry.regions()) {
    if (!domain.box.empty())
      refuse(loaded.origin,
             "a box has no regions. Give a mesh, or a formula such as 'x < 1 ? 2 : 1'.");
    const SimplexMesh& whole = mesh();
    field = about(loaded.origin, [&] { return region_field(*list, constants, whole); });
    return;
  }
  const std::filesystem::path path =
      about(loaded.origin, [&] { return parameters.input_file(data_fields, entry.source); });
  const ArrayGround ground{[&] { return domain.box.empty() ? box_around(mesh()) : domain.box; },
                           !domain.box.empty(), domain.parts};
  const auto is_on_surface = [&] { return domain.box.empty() && on_any_rank(mesh().is_surface); };
  std::vector<std::string> notes;
  Warnings warnings;
  field = about(loaded.origin, [&] {
    return is_array_file(path)
               ? read_array_field(path, entry.options, constants, ground, notes)
               : mesh_file_field(path, entry.options, is_on_surface, notes, warnings);
  });
  const std::string opening = fmt::format("The field '{}': ", entry.name);
  for (const std::string& note : notes) loaded.notes.push_back(opening + note);
  loaded.warnings.append(warnings, opening);
}

std::uint32_t file_checksum(const std::filesystem::path& path, std::uint32_t sum) {
  constexpr std::size_t chunk = 1 << 20;
  const OpenFile file(path);
  for (std::size_t at = 0; at < file.size(); at += chunk) sum = checksum(file.read(at, chunk), sum);
  return sum;
}

std::shared_ptr<const DataField> field_from_memory(FieldArray given, const std::vector<Axis>& box,
                                                   const std::optional<SimplexMesh>& of_case) {
  Array& array = given.array;
  double size = 1;
  for (const std::size_t count : array.shape) size *= static_cast<double>(count);
  if (size != static_cast<double>(array.values.size())) {
    throw InputError(
        fmt::format("it has {} values, and the shape ({}). Give one value for each entry.",
                    array.values.size(), fmt::join(array.shape, ", ")));
  }
  if (!box.empty()) return array_on_box(std::move(array), box, given.on_cells);
  const SimplexMesh* const mesh = given.mesh ? given.mesh.get() : of_case ? &*of_case : nullptr;
  if (mesh == nullptr ||
      array.values.size() != (given.on_cells ? mesh->cells.size() : mesh->vertices.size())) {
    throw InputError(
        "it has no positions. Give a box, or a mesh in memory and one value for each of its "
        "vertices.");
  }
  require_sound(*mesh);
  SimplexMesh carrier = *mesh;
  if (carrier.cells.empty()) throw InputError("its mesh has no cells. Give some.");
  carrier.is_surface = has_curved_cells(carrier);
  (given.on_cells ? carrier.cell_values : carrier.vertex_values) = std::move(array.values);
  return mesh_data(std::move(carrier));
}

}  // namespace

Keys fields_keys() { return {data_fields}; }

LoadedFields read_fields(const Parameters& parameters, const Constants& constants,
                         const FieldDomain& domain, CaseData& data) {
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
    load_field(entry, parameters, constants, domain, loaded);
  }
  for (auto& entry : data.fields) {
    const std::string& name = entry.first;
    FieldArray& given = entry.second;
    require_free(name);
    const std::uint32_t sum =
        checksum(bytes_of(given.array.values), checksum(given.on_cells ? "cells" : ""));
    loaded.from_memory.push_back(fmt::format("{}: an array with the checksum {:08x}", name, sum));
    if (!domain.box.empty()) loaded.on_box.insert(name);
    loaded.by_name[name] = about(fmt::format("the array '{}'", name), [&] {
      return field_from_memory(std::move(given), domain.box, data.mesh);
    });
  }
  return loaded;
}

void LoadedFields::report(const Space& space, std::vector<std::string>& run_notes,
                          Warnings& run_warnings) const {
  run_notes.insert(run_notes.end(), notes.begin(), notes.end());
  run_warnings.append(warnings);
  for (const auto& entry : by_name) {
    if (on_box.count(entry.first) > 0) continue;
    about(origin,
          [&] { report_coverage(entry.first, *entry.second, space, run_notes, run_warnings); });
  }
}

void LoadedFields::keep_own_parts(const Space& space) const {
  if (by_name.empty() || !is_distributed()) return;
  const Box box = own_box(space);
  for (const auto& entry : by_name) entry.second->keep_near(box);
  release_free_memory();
}

std::string describe_fields(const Parameters& parameters, const LoadedFields& fields) {
  std::vector<std::string> texts = fields.from_memory;
  for (const FieldEntry& entry : field_entries(parameters)) {
    if (entry.regions()) {
      texts.push_back(entry.name + ": " + entry.source);
      continue;
    }
    std::uint32_t sum = checksum(join(entry.options));
    for (const auto& piece : pieces_of(parameters.input_file(data_fields, entry.source)))
      sum = file_checksum(piece, sum);
    texts.push_back(fmt::format("{}: a file with the checksum {:08x}", entry.name, sum));
  }
  return join(texts, "; ");
}

void protect_fields(const Parameters& parameters, const std::filesystem::path& directory) {
  for (const FieldEntry& entry : field_entries(parameters)) {
    if (entry.regions()) continue;
    const std::filesystem::path input = parameters.input_file(data_fields, entry.source);
    parameters.about(data_fields, [&] { require_kept(input, directory); });
  }
}

void anchor_fields(Parameters& parameters) {
  std::vector<std::string> texts;
  for (const FieldEntry& entry : field_entries(parameters)) {
    std::string& text = texts.emplace_back(entry.name + ": ");
    text += entry.regions()
                ? entry.source
                : '"' + anchored(parameters.input_file(data_fields, entry.source)) + '"';
    for (const std::string& option : entry.options) text += fmt::format(", \"{}\"", option);
  }
  parameters.set(data_fields, join(texts, "; "));
}

}  // namespace hjsolve
