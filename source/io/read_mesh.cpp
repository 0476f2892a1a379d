#include "hjsolve/io/read_mesh.h"

#include <fmt/core.h>

#include <set>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/elements/mend_slivers.h"
#include "hjsolve/io/elements/refine.h"
#include "hjsolve/io/elements/split.h"
#include "hjsolve/io/elements/to_simplex_mesh.h"
#include "hjsolve/io/elements/weld.h"
#include "hjsolve/io/formats/abaqus.h"
#include "hjsolve/io/formats/medit.h"
#include "hjsolve/io/formats/obj.h"
#include "hjsolve/io/formats/ply.h"
#include "hjsolve/io/formats/stl.h"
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
  return prepare_mesh(simplices_from(std::move(mesh), refinements));
}

// The faces of an OBJ or PLY file are mended even if they lie in a plane.
SimplexMesh finish_faces(ElementMesh mesh, int refinements) {
  split_into_simplices(mesh);
  const Welding welding = weld(mesh);
  if (welding.merged_nodes > 0) {
    mesh.notes.push_back(
        fmt::format("{} repeated nodes were merged, to join its faces.", welding.merged_nodes));
  }
  if (!is_curved_surface(mesh)) mend_slivers(mesh);
  return finish_mesh(std::move(mesh), refinements);
}

// Gmsh meshes the inside of a closed file, a flat one, and any at a given size.
SimplexMesh read_stl(std::string bytes, Meshing meshing) {
  bytes = checked_stl(std::move(bytes));
  ElementMesh faces = parse_stl(bytes);
  const bool is_closed = weld(faces).is_closed;
  const bool is_curved = is_curved_surface(faces);
  const bool is_open = !meshing.as_surface && is_curved && !is_closed;
  meshing.as_surface = meshing.as_surface || is_open;
  SimplexMesh mesh;
  if (meshing.as_surface && meshing.size == 0) {
    if (!is_curved) mend_slivers(faces);
    mesh = finish_mesh(std::move(faces), meshing.refinements);
  } else {
    faces = {};
    mesh = mesh_solid_file(".stl", std::move(bytes), meshing);
  }
  if (is_open) {
    mesh.notes.emplace_back(
        "The STL file bounds no solid, since not every edge has two triangles. If it is meant to, "
        "repair it, or export the solid as STEP.");
  }
  return mesh;
}

SimplexMesh read_any(const std::filesystem::path& path, std::string bytes, const Meshing& meshing) {
  const std::string ending = ending_of(path);
  const int refinements = meshing.refinements;
  if (ending == ".geo") return mesh_geo(path, bytes, meshing);
  // A Gmsh mesh is known by its opening, under any name.
  if (opens_like_msh(bytes)) return read_msh(std::move(bytes), refinements);
  if (ending == ".stl") return read_stl(std::move(bytes), meshing);
  if (is_solid_file(path)) return mesh_solid_file(ending, std::move(bytes), meshing);
  if (ending == ".obj") return finish_faces(parse_obj(bytes), refinements);
  if (ending == ".ply") return finish_faces(parse_ply(bytes), refinements);
  if (is_vtk_file(path)) return finish_mesh(read_vtk(path, bytes, std::nullopt), refinements);
  if (ending == ".mesh") return finish_mesh(parse_medit(bytes), refinements);
  if (ending == ".inp") return finish_mesh(parse_abaqus({bytes, path.parent_path()}), refinements);
  throw InputError(fmt::format(
      "this is not a Gmsh mesh: it does not begin with $MeshFormat. Save the mesh from "
      "Gmsh as .msh, version 2.2 or 4.1. Other formats are known by their endings: "
      ".geo, .vtu, .pvtu, .vtk, .mesh, .inp, .step, .stp, .brep, .stl, .obj and .ply.{}",
      ending == ".gz" || ending == ".zip" ? " Unpack the file first." : ""));
}

}  // namespace

SimplexMesh simplices_from(ElementMesh mesh, int refinements) {
  split_into_simplices(mesh);
  if (is_curved_surface(mesh)) mend_slivers(mesh);
  span_node_sets(mesh);
  refine_simplices(mesh, refinements);
  return to_simplex_mesh(std::move(mesh));
}

bool is_solid_file(const std::filesystem::path& path) {
  return std::set<std::string>{".step", ".stp", ".brep", ".brp", ".stl"}.count(ending_of(path)) > 0;
}

bool is_data_mesh_file(const std::filesystem::path& path) {
  return is_vtk_file(path) || ending_of(path) == ".msh";
}

SimplexMesh read_mesh(const std::filesystem::path& path, int refinements, double size,
                      bool as_surface) {
  std::string bytes = read_bytes(path);
  const std::string name = path.lexically_normal().string();
  SimplexMesh mesh = about(name, [&] {
    return read_any(path, std::move(bytes), {refinements, size, as_surface});
  });
  if (as_surface && mesh.dimension != 2) {
    refuse(name, fmt::format("its surface is asked for, and its cells are {}. Save the triangles "
                             "of the surface alone, or leave out Domain/Surface and --surface.",
                             mesh.dimension == 3 ? "solid" : "lines"));
  }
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
