// The steps of runge_kutta.h, to the last bit, for a scheme that works in blocks. Each stage after
// the first is formed within the sweep that finds its rate, and only where values can change.
#pragma once

#include <array>

#include "hjsolve/time/blockwise.h"
#include "hjsolve/time/ssp_method.h"

namespace hjsolve {

class FusedRungeKutta : public Stepper {
 public:
  /// `shape` is any field of the scheme.
  FusedRungeKutta(Blockwise& scheme, const Field& shape, SspMethod method);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return method_.stages.size() > 1 ? 0.5 : 0; }
  void persist(const Archive& archive) override { archive.keep("evaluations", evaluations_); }

 private:
  [[nodiscard]] bool allows(double step) const;

  Blockwise& scheme_;
  SspMethod method_;
  /// The stages take turns in these two. The first starts as the rate of the first stage.
  std::array<Field, 2> turns_;
  Field second_;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
