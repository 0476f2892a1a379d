// Joins the parts of a mesh that repeat their common nodes, as the pieces of a parallel run and the
// cells of deal.II's output do.
#pragma once

#include "hjsolve/io/elements/element_mesh.h"

namespace hjsolve {

/// Makes one node of those that coincide and belong to different connected parts. The two
/// sides of a crack within one part stay apart. The nodes must be finite.
void join_parts(ElementMesh& mesh);

}  // namespace hjsolve
