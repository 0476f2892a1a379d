// Cuts a mesh into one part for each rank: with METIS, or an adapted one along its numbering.
#pragma once

#include <functional>

#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// The first rank calls `read` for the whole mesh, hands out the parts and lets go of it. A part
/// has the cells that its rank owns and all that share a node with them, in the whole mesh's order.
/// Each further layer adds the cells that share a node with those. Throws InputError if a part
/// would be empty.
SimplexMesh distribute(const std::function<SimplexMesh()>& read, int layers = 1);

}  // namespace hjsolve
