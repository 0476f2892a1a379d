// Reads the text form of Medit's .mesh files, which Mmg, FreeFEM, TetGen and CGAL write. Gmsh 4.8
// takes a vertex's reference for its z in a file of two dimensions, so it cannot be used for them.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"

namespace hjsolve {

/// The references of the elements become sets. Throws InputError.
ElementMesh parse_medit(const std::string& bytes);

}  // namespace hjsolve
