// Steps of an explicit Runge-Kutta method that preserves monotonicity.
#pragma once

#include <vector>

#include "hjsolve/time/semi_discrete.h"
#include "hjsolve/time/ssp_method.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

class RungeKutta : public Stepper {
 public:
  /// `order` is 1 (forward Euler), 2, 3 or 4. `shape` is any field of the scheme.
  RungeKutta(SemiDiscrete& scheme, const Field& shape, int order)
      : RungeKutta(scheme, shape, SspMethod::of_order(order)) {}
  RungeKutta(SemiDiscrete& scheme, const Field& shape, const SspMethod& method);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return stages_.size() > 1 ? 0.5 : 0; }
  void persist(const Archive& archive) override { archive.keep("evaluations", evaluations_); }

  /// The rate that `limits` has found.
  [[nodiscard]] const Field& first_rate() const { return rate_; }
  [[nodiscard]] std::size_t stages_per_step() const { return stages_.size(); }

 private:
  void combine(const SspStage& stage, const Field& u, const Field& previous, double step,
               Field& result) const;

  SemiDiscrete& scheme_;
  std::vector<SspStage> stages_;
  Field rate_;
  Field stage_;
  Field second_;
  /// The largest fraction of any stage.
  double longest_;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
