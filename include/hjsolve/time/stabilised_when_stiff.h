// The steps that auto takes for an equation of second order: those of a Runge-Kutta method that
// preserves monotonicity, or the stabilised ones of chebyshev.h whenever they are clearly cheaper.
#pragma once

#include "hjsolve/time/chebyshev.h"
#include "hjsolve/time/runge_kutta.h"

namespace hjsolve {

class StabilisedWhenStiff : public Stepper {
 public:
  /// `order` is that of the Runge-Kutta method.
  StabilisedWhenStiff(SemiDiscrete& scheme, const Field& shape, int order, double resolution,
                      Chebyshev::Goal goal)
      : explicit_(scheme, shape, order),
        stabilised_(scheme, shape, resolution, goal),
        goal_(goal) {}

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override {
    return explicit_.stages() + stabilised_.stages();
  }
  [[nodiscard]] double share_of_end() const override { return 0.5; }
  void report(Report& report) const override { stabilised_.report(report); }
  void persist(const Archive& archive) override {
    explicit_.persist(archive);
    stabilised_.persist(archive);
  }

 private:
  RungeKutta explicit_;
  Chebyshev stabilised_;
  Chebyshev::Goal goal_;
  /// The longest step that is explicit.
  double explicit_limit_ = infinity;
};

}  // namespace hjsolve
