// Redistances u on a grid, by fast marching.
#pragma once

#include <functional>
#include "hjsolve/spaces/grid/grid_space.h"

namespace hjsolve::marching {

/// The space must outlive the result. All ranks must make both calls.
std::function<void(Field& u)> redistancing(const GridSpace& space, const Problem& problem);

}  // namespace hjsolve::marching
