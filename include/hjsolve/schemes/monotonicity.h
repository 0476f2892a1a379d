// Whether a method's step is monotone over the gradients of its problem.
#pragma once

#include <optional>

#include "hjsolve/schemes/common/counterexample.h"

namespace hjsolve {

inline constexpr const char* curvature_is_not_monotone =
    "no scheme on a narrow stencil is monotone for the curvature term, and this one is not. "
    "Compare "
    "two sizes of cells.";

struct Monotonicity {
  /// Empty if it is neither proved nor refuted.
  std::optional<bool> monotone;
  /// The least eps of the cotangent term; infinite if none will do, and empty on a grid.
  std::optional<double> min_viscosity;
  /// The largest step that is provably monotone.
  double max_step = infinity;
  /// The step that was checked: the user's, or the automatic one.
  double step = 0;
  /// The share of that step by which the solution really advances.
  double clock_rate = 1;
  /// The range of the gradients over which it was checked.
  Box gradients{};
  /// Whether the limits hold for all gradients, and not only for those in `gradients`.
  bool for_all_gradients = false;
  /// Whether the verdict is on the total variation, and not on order.
  bool of_variation = false;
  std::optional<Counterexample> counterexample;
  /// What stands in the way of a proof.
  std::vector<std::string> reasons;
  /// In an adaptive run, which meshes the verdict is for.
  std::string scope{};
};

}  // namespace hjsolve
