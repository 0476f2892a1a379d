// The cells that are of the finest level on every mesh of a run.
//
// Those are the cells along the walls of Problem/Impassable and of a zero speed, so that the walls
// stay where they are and no value crosses one. And they are those at some points.
#pragma once

#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/simplex/refinement/hierarchy.h"

namespace hjsolve {

/// Throws InputError if the memory cannot hold them.
Hierarchy fixed_cells(const std::shared_ptr<const RootMesh>& root, int levels,
                      const Problem& problem, const std::vector<Position>& points);

}  // namespace hjsolve
