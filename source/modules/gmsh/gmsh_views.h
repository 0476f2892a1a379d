// Takes a field from the data sections of the .msh file that Gmsh has open.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"
#include "hjsolve/io/formats/field_choice.h"

namespace hjsolve {

/// Gives the model's elements, which must not yet be split, the values of a view at its last time
/// step. With element-node data each cell gets nodes of its own. Throws InputError.
void add_view(const FieldChoice& choice, ElementMesh& mesh);

}  // namespace hjsolve
