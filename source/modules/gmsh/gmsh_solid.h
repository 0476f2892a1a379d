// Has Gmsh mesh a solid from a STEP, BREP or STL file.
#pragma once

#include "modules/gmsh/gmsh_calls.h"

namespace hjsolve {

/// `size` is the length of an edge, or 0 for one that suits the solid. With `as_surface`, only
/// its faces are meshed. With `keeps_triangles`, those of an STL file are the boundary as they
/// stand. Returns a note on what was done. Throws InputError.
std::string mesh_solid(const GmshFile& file, double size, bool as_surface, bool keeps_triangles);

}  // namespace hjsolve
