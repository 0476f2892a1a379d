// The name 'boundary', which stands for every side that has no condition under its own name.
#pragma once

#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/domain.h"

namespace hjsolve {

/// On a box, puts the names of those sides in its place. A mesh is told to make a group of them,
/// once its periodic sides are joined. Throws InputError if a box has no such side.
void resolve_whole_boundary(BoundaryConditions& conditions, Domain& domain);

}  // namespace hjsolve
