// Explicit Runge-Kutta methods that preserve monotonicity (Shu and Osher, 1988). From y_0 = u, each
// stage is a convex combination of earlier states and a forward Euler step:
//
//   y_k = (1 - a_k - b_k) u + a_k (y_{k-1} + c_k dt L(y_{k-1})) + b_k y_2.
//
// So the step is monotone if every c_k dt is within forward Euler's limit. Only the five-stage
// method of order 4 (Spiteri and Ruuth, 2002) has a b_k other than 0, or a c_k other than 1.
#pragma once

#include <vector>

#include "hjsolve/time/semi_discrete.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

class RungeKutta : public Stepper {
 public:
  /// `order` is 1 (forward Euler), 2, 3 or 4. `shape` is any field of the scheme.
  RungeKutta(SemiDiscrete& scheme, const Field& shape, int order);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return stages_.size() > 1 ? 0.5 : 0; }
  void persist(const Archive& archive) override { archive.keep("evaluations", evaluations_); }

  /// The rate that `limits` has found.
  [[nodiscard]] const Field& first_rate() const { return rate_; }
  [[nodiscard]] std::size_t stages_per_step() const { return stages_.size(); }

 private:
  /// A forward Euler step from the previous stage, mixed with the initial state.
  struct Stage {
    /// The weight a_k of the Euler step.
    double euler_share;
    /// The length c_k of the Euler step, as a fraction of the whole step.
    double fraction = 1;
    /// The weight b_k of the second stage's result.
    double second_share = 0;
  };

  static std::vector<Stage> table(int order);
  void combine(const Stage& stage, const Field& u, const Field& previous, double step,
               Field& result) const;

  SemiDiscrete& scheme_;
  std::vector<Stage> stages_;
  Field rate_;
  Field stage_;
  Field second_;
  /// The largest fraction of any stage.
  double longest_ = 0;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
