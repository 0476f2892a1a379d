// The box around a space, and the sides through which data can enter it.
#pragma once

#include "hjsolve/problem/comparison_bounds.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

Surroundings surroundings_of(const Space& space, const BoundaryConditions& boundary);

}  // namespace hjsolve
