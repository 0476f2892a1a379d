// The update (5.2.16) of the nonstandard chapter (docs/bibliography.md), as published. It is
// forward Euler, but with a node's own value taken at the new time in the viscous term. That comes
// to (5.2.20):
//
//   u_i <- u_i + psi_i L_i(u),   psi_i = dt / (1 + dt D_i),
//
// where D_i = sum_k d_ik / m_i is the viscous diagonal. A node advances by psi_i in place of dt, so
// the scheme's clock lags: its rate psi / dt is below 1.
#pragma once

#include "hjsolve/time/linearisable.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

class Nonstandard : public Stepper {
 public:
  /// `resolution` is the number of nodes across the domain. The automatic step keeps the clock's
  /// lag below its inverse, so that the lag vanishes under refinement.
  Nonstandard(Linearisable& scheme, const Field& shape, double resolution);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  /// The mean of psi / dt over the values that are not prescribed.
  [[nodiscard]] double clock_rate(double step) const override;
  void report(Report& report) const override;
  void persist(const Archive& archive) override {
    archive.keep("evaluations", evaluations_);
    archive.keep("clock", elapsed_, elapsed_on_clock_, lagged_);
  }

 private:
  Linearisable& scheme_;
  Field rate_;
  double allowed_lag_;
  StepLimits limits_;
  std::size_t revision_ = 0;
  /// The clock rate of the step `clock_step_`.
  double clock_ = 1;
  double clock_step_ = 0;
  double elapsed_ = 0;
  double elapsed_on_clock_ = 0;
  bool lagged_ = false;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
