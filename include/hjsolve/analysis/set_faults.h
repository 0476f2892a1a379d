// Looks for a target or an obstacle that the unknowns do not show as the set that was meant.
#pragma once

#include <functional>

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/problem.h"
#include "hjsolve/spaces/nodal_space.h"

namespace hjsolve {

struct SetSearch {
  const Problem& problem;
  const NodalSpace& space;
  /// The initial value.
  const Field& u;
  /// Whether the scheme carries a region of equal values along without blurring it.
  bool keeps_plateaus;
};

/// Each returns one warning at most. All ranks must call them.
Warnings check_target(const SetSearch& search);
Warnings check_obstacle(const SetSearch& search);

}  // namespace hjsolve
