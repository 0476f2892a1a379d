#include "hjsolve/io/gmsh/gmsh_files.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/temporary_directory.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"
#include "hjsolve/io/gmsh/geo_script.h"
#include "hjsolve/io/gmsh/gmsh_model.h"
#include "hjsolve/io/gmsh/gmsh_program.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"

namespace hjsolve {
namespace {

GmshFile copy_of(const MshText& text, const TemporaryDirectory& directory) {
  const std::filesystem::path copy = directory.path() / "mesh.msh";
  write_file(copy, {text.bytes, "\n"});
  return {copy, text.is_version_2 ? GmshFile::Kind::Mesh2 : GmshFile::Kind::Mesh4};
}

// Gmsh's refinement fails on some files that it reads, and folds thin cells along curves. Where it
// is used, or an STL surface is meshed anew, a failure is followed by a cautious attempt.
SimplexMesh load_prepared(GmshTask task) {
  try {
    return prepare_mesh(load_with_gmsh(task));
  } catch (const InputError&) {
    if (task.refinements == 0 && task.file.kind != GmshFile::Kind::Stl) throw;
  }
  task.is_cautious = true;
  return prepare_mesh(load_with_gmsh(task));
}

SimplexMesh mesh_in_program(const std::string& program, const GmshFile& script,
                            const Meshing& meshing, const TemporaryDirectory& directory) {
  const int refinements = meshing.refinements;
  const MeshedScript coarse = mesh_with_program(program, script, 0, directory.path());
  SimplexMesh mesh = load_prepared({coarse.file, refinements, 0, meshing.as_surface});
  // That has shown that the refined mesh fits, and serves if the program's own has folded cells.
  try {
    if (refinements > 0)
      mesh = load_prepared({mesh_with_program(program, script, refinements, directory.path()).file,
                            0, 0, meshing.as_surface});
  } catch (const InputError&) {
    mesh.notes.emplace_back(
        "The new nodes are on straight edges, because Gmsh could not refine along the geometry.");
  }
  mesh.notes.push_back(fmt::format("Gmsh {} meshed the script.", coarse.log.version));
  coarse.log.report(script, mesh.notes, mesh.warnings);
  return mesh;
}

std::string checked_cad(std::string bytes, bool is_step) {
  bytes = plain_line_ends(decode_unicode(std::move(bytes)));
  const std::size_t mark = bytes.find(is_step ? "ISO-10303-21" : "CASCADE Topology");
  if (mark == std::string::npos ||
      (is_step && bytes.find("END-ISO-10303-21") == std::string::npos)) {
    throw InputError(is_step
                         ? "it is truncated, or no STEP file: it does not run from ISO-10303-21 "
                           "to END-ISO-10303-21. Export it again."
                         : "it is no BREP file in Open CASCADE's text form. Export it again, or "
                           "as STEP.");
  }
  return bytes;
}

}  // namespace

SimplexMesh read_msh(std::string bytes, int refinements) {
  const TemporaryDirectory directory;
  MshText text = checked_msh(std::move(bytes));
  const GmshFile file = copy_of(text, directory);
  text.bytes = std::string();
  SimplexMesh mesh = load_prepared({file, refinements});
  const auto is_named = [](const Group& group) { return !group.name.empty(); };
  if (text.has_names && std::none_of(mesh.groups.begin(), mesh.groups.end(), is_named)) {
    mesh.missing_groups =
        "The file lists names of physical groups, and no element is in one: the groups are lost, "
        "as when version 2.2 is saved with -save_all. Save it without that, or as version 4.1. The "
        "numbers of its curves and surfaces serve in their place.";
    mesh.warnings.add("lost-groups", mesh.missing_groups);
  }
  return mesh;
}

SimplexMesh read_msh_view(std::string bytes, const FieldChoice& view) {
  const TemporaryDirectory directory;
  return load_with_gmsh({copy_of(checked_msh(std::move(bytes)), directory), 0, 0, false, view});
}

SimplexMesh mesh_geo(const std::filesystem::path& path, const std::string& bytes,
                     const Meshing& meshing) {
  const TemporaryDirectory directory;
  const GeoScript script(bytes);
  const GmshFile file{script.readable(path, directory.path()), GmshFile::Kind::Script};
  if (const std::string program = chosen_gmsh_program(); !program.empty())
    return mesh_in_program(program, file, meshing, directory);
  SimplexMesh mesh = load_prepared({file, meshing.refinements, 0, meshing.as_surface});
  script.warn_of_numbering(mesh);
  return mesh;
}

SimplexMesh mesh_solid_file(const std::string& ending, std::string bytes, const Meshing& meshing) {
  const TemporaryDirectory directory;
  const bool is_stl = ending == ".stl";
  const bool is_step = starts_with(ending, ".st") && !is_stl;
  const GmshFile file{directory.path() / (is_stl    ? "solid.stl"
                                          : is_step ? "solid.step"
                                                    : "solid.brep"),
                      is_stl ? GmshFile::Kind::Stl : GmshFile::Kind::Cad};
  if (!is_stl) bytes = checked_cad(std::move(bytes), is_step);
  write_file(file.path, {bytes, "\n"});
  return load_prepared({file, meshing.refinements, meshing.size, meshing.as_surface});
}

}  // namespace hjsolve
