// The update of nonstandard.h carried to its fixed point, which is the backward Euler step
//
//   u(t + dt) = u(t) + dt L(u(t + dt)).
//
// For a monotone L it is monotone at any step, and its clock does not lag. See
// docs/methods/iterated.md.
#pragma once

#include "hjsolve/time/backward_euler.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

class Iterated : public Stepper {
 public:
  Iterated(Linearisable& scheme, const Field& shape);

  StepLimits limits(const Field& u, double time) override;
  /// Throws RunError if the equations of the step cannot be solved.
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_ + solver_.evaluations(); }
  [[nodiscard]] double share_of_end() const override { return 1; }
  void report(Report& report) const override { solver_.report(report); }
  void persist(const Archive& archive) override {
    archive.keep("evaluations", evaluations_);
    solver_.persist(archive);
  }

 private:
  Linearisable& scheme_;
  BackwardEuler solver_;
  Field rate_;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
