// The times of the nodes beside a front, which is the zero level of a formula.
//
// The front is found on each edge that it cuts, and then along its own normal, by bisection of the
// formula itself. A node's time is that of the plane wave through the nearest of these points.
#pragma once

#include "hjsolve/schemes/travel/convex_form.h"
#include "hjsolve/schemes/travel/network.h"
#include "hjsolve/schemes/travel/starts.h"

namespace hjsolve::travel {

/// The starts on one side of a front, with the nodes that border on it fixed at an infinite time.
Starts starts_on_side(Starts starts, const std::vector<std::int8_t>& signs, int sign);

struct Front {
  /// Throws InputError if the formula has no zero level, or RunError if it is not finite.
  Front(const Network& network, const Formula& level, const ConvexForm& form);

  [[nodiscard]] Starts side(int sign) const { return starts_on_side(starts, signs, sign); }

  /// The sign of T at each node.
  std::vector<std::int8_t> signs;
  /// Their times and gradients are those of |T|.
  Starts starts;
};

}  // namespace hjsolve::travel
