// Makes u the signed distance to its zero level, with the solver that follows waves from a front.
//
// A node beside the front keeps its value, divided by the slope across the front, as with Russo and
// Smereka (2000). Where that slope is close to 1 already, the value stays as it is. So repeating
// this does not move the front.
#pragma once

#include <functional>
#include <memory>
#include "hjsolve/schemes/travel/path_ground.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve::travel {

/// The problem |grad u| = 1, without a source, and with the impassable parts of `problem`.
Problem distance_problem(const Problem& problem);

/// `network` and `ground` are null on all ranks but the first, and are of the whole space, which
/// must outlive the result. A node that no path leads to from the front keeps its value.
std::function<void(Field& u)> redistancing(const Space& space,
                                           std::shared_ptr<const FanNetwork> network,
                                           std::shared_ptr<const Ground> ground);

}  // namespace hjsolve::travel
