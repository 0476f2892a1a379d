// Reads the mesh of an Abaqus or CalculiX .inp file, which Gmsh writes and does not read.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"
#include "hjsolve/io/formats/abaqus_deck.h"

namespace hjsolve {

/// Sets of elements, sets of nodes and surfaces become sets. Each instance of a part is moved into
/// its place; if there are several, a part's set is named INSTANCE.SET. Throws InputError.
ElementMesh parse_abaqus(AbaqusDeck deck);

}  // namespace hjsolve
