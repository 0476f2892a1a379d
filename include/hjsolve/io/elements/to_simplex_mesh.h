// From the elements and sets of a file to the cells and groups that a solver takes.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// Gives each set of nodes the elements that they span: the cells, or else the facets, edges or
/// points, that have all corners in the set and leave none of its nodes out. It needs simplices.
void span_node_sets(ElementMesh& mesh);

/// The mesh must hold simplices alone. The result is not yet prepared. Throws InputError if there
/// are no cells.
SimplexMesh to_simplex_mesh(ElementMesh mesh);

}  // namespace hjsolve
