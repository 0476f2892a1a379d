// The Runge-Kutta-Chebyshev method of second order (Sommeijer, Shampine and Verwer, 1998). With s
// stages it multiplies a mode of the rate z / dt by a_s + b_s T_s(w_0 + w_1 z), where T_s is
// Chebyshev's polynomial. That is stable for up to s^2 / 3 steps of forward Euler, so diffusion
// sets no limit on the step. It solves no linear system, and keeps every steady state. Where
// the solution is smooth in time, time_filter.h raises the automatic steps to third order.
#pragma once

#include <vector>
#include "hjsolve/time/semi_discrete.h"
#include "hjsolve/time/stepper.h"
#include "hjsolve/time/time_filter.h"

namespace hjsolve {

/// The coefficients of a step with a given number of stages.
struct ChebyshevTable {
  /// y_j = (1 - mu - nu) u + mu y_{j-1} + nu y_{j-2} + dt (of_rate L(y_{j-1}) + of_first L(u)).
  struct Stage {
    double mu;
    double nu;
    double of_rate;
    double of_first;
    /// The time of y_j, as a fraction of the step.
    double reached;
  };

  /// `damping` widens the region of stability, and shortens it.
  void set(int count, double damping);

  std::vector<Stage> stages;
  /// The longest stable step, in those of forward Euler.
  double reach = 0;
  /// A step errs by minus this times dt^3 u'''.
  double error_constant = 0;
};

class Chebyshev : public Stepper {
 public:
  /// What decides the length of a step, beside stability.
  enum class Goal {
    /// An error in time that is about that of the scheme in space.
    Accuracy,
    /// Nothing: the user has chosen it.
    GivenStep,
    /// Only the steady state matters.
    Rest
  };

  /// `resolution` is the number of nodes across the domain.
  Chebyshev(SemiDiscrete& scheme, const Field& shape, double resolution, Goal goal);

  StepLimits limits(const Field& u, double time) override;
  /// The same, if the scheme's latest rate is `rate`, and is that of the step's first state.
  StepLimits limits_from(const Field& rate);
  bool advance(Field& u, double time, double step, bool insist) override;
  [[nodiscard]] std::size_t stages() const override { return evaluations_; }
  [[nodiscard]] double share_of_end() const override { return 0.5; }
  void report(Report& report) const override;
  void persist(const Archive& archive) override;

  /// How many times a step of that length would evaluate the rate.
  [[nodiscard]] double cost(double step) const;
  /// Is told of a step that another method has taken, during which u has become smoother.
  void wait();

 private:
  struct Sizes {
    double mean;
    double largest;
  };

  [[nodiscard]] double damping(double step) const;
  [[nodiscard]] int stages_for(double step) const;
  /// Leaves the result in `latest_`. Returns false if the scheme has become too stiff meanwhile.
  bool run_stages(const Field& u, double time, double step);
  /// Estimates the errors of that result, and filters it if that lowers them.
  Sizes estimate_and_filter(const Field& u, double time, double step);
  /// Of those `errors` that are not at prescribed values. It overwrites them.
  Sizes sizes_of(Field& errors, double end_time);
  /// The errors over those that are allowed.
  double relative_error(const Field& u, double step, const Sizes& errors);

  SemiDiscrete& scheme_;
  double resolution_;
  Goal goal_;
  ChebyshevTable table_;
  StepLimits euler_;
  /// The rate at the start of the step: `own_first_rate_`, or the one that was given.
  const Field* first_rate_ = nullptr;
  Field own_first_rate_;
  Field rate_;
  Field latest_;
  Field earlier_;
  TimeFilter filter_;
  /// What the filter adds to `latest_`.
  Field correction_;
  /// The step that the error allows; 0 before the first.
  double proposal_ = 0;
  /// How much stiffer than at its start the scheme may become during a step.
  double margin_;
  /// The widest range of u so far.
  double scale_ = 0;
  std::size_t evaluations_ = 0;
  std::size_t steps_ = 0;
  std::size_t most_stages_ = 0;
};

}  // namespace hjsolve
