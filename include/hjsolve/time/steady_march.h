// Finds L(u) = 0 for any monotone scheme, by backward Euler steps of growing length:
//
//   u_{n+1} = u_n + dt_n L(u_{n+1}).
//
// As dt_n grows, the step's equation tends to L(u) = 0, and each state is a good guess for the
// next.
#pragma once

#include <functional>
#include <vector>

#include "hjsolve/time/backward_euler.h"
#include "hjsolve/time/solver.h"

namespace hjsolve {

/// Values that grow for ever while the others settle end as infinite. If none settle, there is no
/// steady state, which is a RunError.
class SteadyMarch : public Solver {
 public:
  /// `resolution` is the number of nodes across the domain, and `spacing` their distance.
  SteadyMarch(Linearisable& scheme, const Field& shape, double resolution, double spacing);

  /// Says that adding a constant to u may change the rates.
  void expect_reaction() { has_reaction_ = true; }

  [[nodiscard]] std::size_t steps() const override { return steps_; }
  [[nodiscard]] std::size_t stages() const override { return steps_ + 1 + solver_.evaluations(); }
  [[nodiscard]] double progress(double end_time) const override;
  void report(Report& report) const override;
  void persist(const Archive& archive) override;

 private:
  void run(Field& u, double target, const Observer& after_step) override;
  /// Sets the rates, without their rounding noise, and returns their range.
  Interval measure(const Field& u);
  /// Sets the residual of the values whose rates are at most `drift`, and says if it is small.
  bool is_at_rest(const Field& u, double drift);
  void mark_drifting(Field& u, double largest_rate);
  [[nodiscard]] double longest_step() const;

  Linearisable& scheme_;
  BackwardEuler solver_;
  double resolution_;
  double spacing_;
  bool has_reaction_ = false;
  Field rate_;
  double initial_spread_ = 0;
  /// The length of the next step; 0 until the first is chosen.
  double step_ = 0;
  double last_step_ = 0;
  /// The largest rate before the last step, and for how many of the longest steps it has hardly
  /// fallen.
  double previous_rate_ = infinity;
  int stalled_ = 0;
  int failures_ = 0;
  double residual_ = 1;
  std::size_t steps_ = 0;
};

}  // namespace hjsolve
