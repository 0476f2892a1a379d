// Has a Gmsh program mesh a script, in place of the library. So any release will do, while the
// library is the one that hjsolve was built with.
#pragma once

#include "hjsolve/io/gmsh/gmsh_log.h"

namespace hjsolve {

/// The value of HJSOLVE_GMSH, or else the program that the build was given. Empty for the library.
std::string chosen_gmsh_program();

struct MeshedScript {
  GmshFile file;
  GmshLog log;
};

/// Saves the mesh, with all its elements, in `directory`. Throws InputError.
MeshedScript mesh_with_program(const std::string& program, const GmshFile& script, int refinements,
                               const std::filesystem::path& directory);

}  // namespace hjsolve
