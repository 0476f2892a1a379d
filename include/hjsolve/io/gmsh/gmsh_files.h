// The files that Gmsh reads or meshes. Each function throws InputError.
//
// Gmsh runs a file as a script if it does not recognise it, and also runs FILE.opt beside it. So
// every file but a script is checked, and copied under a fixed name to a folder that holds nothing
// else.
#pragma once

#include <filesystem>

#include "hjsolve/io/formats/field_choice.h"
#include "hjsolve/io/gmsh/msh_text.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// These three return a prepared mesh. `ending` is that of the file's name, in lower case.
SimplexMesh read_msh(std::string bytes, int refinements);
SimplexMesh mesh_geo(const std::filesystem::path& path, const std::string& bytes, int refinements);
SimplexMesh mesh_solid_file(const std::string& ending, std::string bytes, int refinements,
                            double size);

/// The mesh as it stands, with the values of one of its views.
SimplexMesh read_msh_view(std::string bytes, const FieldChoice& view);

}  // namespace hjsolve
