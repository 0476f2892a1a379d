// Cuts a mesh into one part for each rank: with METIS, or an adapted one along its numbering.
#pragma once

#include <functional>

#include "hjsolve/base/modules.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

/// The first rank calls `read` for the whole mesh, hands out the parts and lets go of it. A part
/// has the cells that its rank owns and all that share a node with them, in the whole mesh's order.
/// Each further layer adds the cells that share a node with those. Throws InputError if a part
/// would be empty.
SimplexMesh distribute(const std::function<SimplexMesh()>& read, int layers = 1);

/// METIS: the part of each node of a graph. `lengths` cuts `neighbours` into one row for each node.
using CutGraph = std::vector<unsigned>(const std::vector<unsigned>& lengths,
                                       std::vector<Index> neighbours, int parts);
extern ModuleFunction<CutGraph> cut_graph;

}  // namespace hjsolve
