// The explicit schemes (5.3.12) and (5.3.13-14) of the nonstandard chapter (docs/bibliography.md),
// as published. They are Euler's and Heun's method with a renormalised step psi in the place of dt:
//
//   one stage   u <- u + psi L(u),
//   two stages  y = u + psi L(u),   u <- (u + y + psi L(y)) / 2.
//
// Here psi = phi(z) / q, where z = q dt and q is the diagonal, alpha / dx. Since phi <= 1, psi is
// within Euler's limit for any dt, but the clock runs at the rate phi(z) / z.
#pragma once

#include <functional>

#include "hjsolve/time/linearisable.h"

namespace hjsolve {

/// phi(z) for z > 0. It starts like z, and stays in (0, 1].
using Renormaliser = std::function<double(double)>;

class Renormalised : public Stepper {
 public:
  /// `stages` is 1 or 2. The default `phi` is the chapter's: 1 - exp(-z) for one stage, and
  /// (1 - exp(-z^2)) / z for two. The automatic step keeps the clock's lag below `allowed_lag`.
  Renormalised(Linearisable& scheme, const Field& shape, int stages, Renormaliser phi,
               double allowed_lag);

  StepLimits limits(const Field& u, double time) override;
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return two_stages_ ? 0.5 : 0; }
  [[nodiscard]] double clock_rate(double step) const override;
  void report(Report& report) const override;
  void persist(const Archive& archive) override;

 private:
  /// psi / dt for each value, at one step and one diagonal.
  struct Clocks {
    double step = 0;
    std::size_t revision = 0;
    std::vector<double> rates;
    /// The mean and the least of the rates, without those of prescribed values.
    double mean = 1;
    double least = 1;
  };

  const Clocks& clocks(double step) const;
  void euler_step(const Field& from, double step, Field& to) const;

  Linearisable& scheme_;
  bool two_stages_;
  Renormaliser phi_;
  double accurate_z_ = 1;
  Field rate_;
  Field stage_;
  mutable Clocks clocks_;
  double elapsed_ = 0;
  double elapsed_on_clock_ = 0;
  double unevenness_ = 1;
  bool lagged_ = false;
  std::size_t evaluations_ = 0;
};

}  // namespace hjsolve
