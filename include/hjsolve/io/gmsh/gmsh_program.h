// Has a Gmsh program mesh a script, in place of the library. deal.II loads the system's library
// into this process, so a newer release can only run in a process of its own.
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
