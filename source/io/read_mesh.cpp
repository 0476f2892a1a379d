#include "hjsolve/io/read_mesh.h"

#include <fmt/core.h>

#include <set>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/elements/refine.h"
#include "hjsolve/io/elements/split.h"
#include "hjsolve/io/elements/to_simplex_mesh.h"
#include "hjsolve/io/formats/abaqus.h"
#include "hjsolve/io/formats/medit.h"
#include "hjsolve/io/formats/vtk_legacy.h"
#include "hjsolve/io/formats/vtk_xml.h"
#include "hjsolve/io/gmsh/gmsh_files.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"

namespace hjsolve {
namespace {

std::string ending_of(const std::filesystem::path& path) { return fold(path.extension().string()); }

bool is_vtk_file(const std::filesystem::path& path) {
  return std::set<std::string>{".vtu", ".pvtu", ".vtk"}.count(ending_of(path)) > 0;
}

ElementMesh read_vtk(const std::filesystem::path& path, const std::string& bytes,
                     std::optional<FieldChoice> field) {
  VtkMesh mesh(std::move(field));
  if (ending_of(path) == ".pvtu") {
    for (const std::filesystem::path& piece : pieces_of(path)) {
      const std::string piece_bytes = read_bytes(piece);
      about(piece.filename().string(), [&] { parse_vtu(piece_bytes, mesh); });
    }
  } else {
    ending_of(path) == ".vtk" ? parse_vtk(bytes, mesh) : parse_vtu(bytes, mesh);
  }
  return mesh.finish();
}

SimplexMesh finish_mesh(ElementMesh mesh, int refinements) {
  split_into_simplices(mesh);
  span_node_sets(mesh);
  refine_simplices(mesh, refinements);
  return prepare_mesh(to_simplex_mesh(std::move(mesh)));
}

SimplexMesh read_any(const std::filesystem::path& path, std::string bytes, int refinements,
                     double size) {
  const std::string ending = ending_of(path);
  if (ending == ".geo") return mesh_geo(path, bytes, refinements);
  // A Gmsh mesh is known by its opening, under any name.
  if (opens_like_msh(bytes)) return read_msh(std::move(bytes), refinements);
  if (is_solid_file(path)) return mesh_solid_file(ending, std::move(bytes), refinements, size);
  if (is_vtk_file(path)) return finish_mesh(read_vtk(path, bytes, std::nullopt), refinements);
  if (ending == ".mesh") return finish_mesh(parse_medit(bytes), refinements);
  if (ending == ".inp") return finish_mesh(parse_abaqus({bytes, path.parent_path()}), refinements);
  throw InputError(
      fmt::format("this is not a Gmsh mesh: it does not begin with $MeshFormat. Save the mesh from "
                  "Gmsh as .msh, version 2.2 or 4.1. Other formats are known by their endings: "
                  ".geo, .vtu, .pvtu, .vtk, .mesh, .inp, .step, .stp, .brep and .stl.{}",
                  ending == ".gz" || ending == ".zip" ? " Unpack the file first." : ""));
}

}  // namespace

bool is_solid_file(const std::filesystem::path& path) {
  return std::set<std::string>{".step", ".stp", ".brep", ".brp", ".stl"}.count(ending_of(path)) > 0;
}

bool is_data_mesh_file(const std::filesystem::path& path) {
  return is_vtk_file(path) || ending_of(path) == ".msh";
}

SimplexMesh read_mesh(const std::filesystem::path& path, int refinements, double size) {
  std::string bytes = read_bytes(path);
  const std::string name = path.lexically_normal().string();
  SimplexMesh mesh =
      about(name, [&] { return read_any(path, std::move(bytes), refinements, size); });
  mesh.source = name;
  return mesh;
}

SimplexMesh read_data_mesh(const std::filesystem::path& path, const FieldChoice& field) {
  std::string bytes = read_bytes(path);
  return about(path.lexically_normal().string(), [&] {
    if (!is_vtk_file(path)) return read_msh_view(std::move(bytes), field);
    ElementMesh mesh = read_vtk(path, bytes, field);
    split_into_simplices(mesh, Diagonals::FromFirstCorner);
    return to_simplex_mesh(std::move(mesh));
  });
}

}  // namespace hjsolve
