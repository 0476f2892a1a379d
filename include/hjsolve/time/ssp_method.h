// Explicit Runge-Kutta methods that preserve monotonicity (Shu and Osher, 1988). From y_0 = u, each
// stage is a convex combination of earlier states and a forward Euler step:
//
//   y_k = (1 - a_k - b_k) u + a_k (y_{k-1} + c_k dt L(y_{k-1})) + b_k y_2.
//
// So the step is monotone if every c_k dt is within forward Euler's limit. Only the five-stage
// method of order 4 (Spiteri and Ruuth, 2002) has a b_k other than 0.
#pragma once

#include <cstddef>
#include <vector>

namespace hjsolve {

/// A forward Euler step from the previous stage, mixed with the initial state.
struct SspStage {
  /// The weight a_k of the Euler step.
  double euler_share;
  /// The length c_k of the Euler step, as a fraction of the whole step.
  double fraction = 1;
  /// The weight b_k of the second stage's result.
  double second_share = 0;

  /// The values of u, y_{k-1}, L(y_{k-1}) and y_2 at some unknowns.
  struct Values {
    const double* start;
    const double* previous;
    const double* rate;
    const double* second;
  };

  /// Writes y_k at `count` of those.
  void combine(const Values& values, double step, std::size_t count, double* result) const;
};

struct SspMethod {
  /// `order` is 1 (forward Euler), 2, 3 or 4.
  static SspMethod of_order(int order);
  /// Third order from four Euler steps of half the length, so twice forward Euler's limit.
  static SspMethod of_half_steps();

  /// The largest fraction of any stage.
  [[nodiscard]] double longest() const;
  [[nodiscard]] bool keeps_second() const { return stages.back().second_share != 0; }

  std::vector<SspStage> stages;
};

}  // namespace hjsolve
