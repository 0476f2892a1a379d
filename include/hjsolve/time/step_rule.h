// How the length of each step is chosen.
#pragma once

#include <optional>

#include "hjsolve/problem/problem.h"
#include "hjsolve/problem/time_scale.h"
#include "hjsolve/time/stepper.h"

namespace hjsolve {

struct StepRule {
  /// The user's step. The rest applies only without one.
  std::optional<double> fixed{};
  /// The user's multiple of the explicit limit.
  std::optional<double> cfl{};
  /// The monotone limit says nothing of speeds that have yet to build up, so the steps may have to
  /// start at this size and grow gradually.
  double first = infinity;
  /// Nor does it say anything of data that vary in time.
  double largest = infinity;
  /// The time in which those data run through their range.
  double data_scale = infinity;
  /// The rate of change at which the run stops.
  std::optional<double> tolerance{};
  /// Finite if the run has no end time, and stops only so.
  double most_steps_to_settle = infinity;
  /// Whether it stops only once the set u <= 0 has come to rest too.
  bool waits_for_set = false;
  /// The rate at which the flow contracts.
  double discount = 0;
  /// Whether diffusion or the value of u in H may make it contract, at a rate that is not known.
  bool decays_fast = false;
  /// A stabilised step whose error is estimated may be up to this many times `largest`, as long as
  /// its stages are no further apart than that.
  double stretch_if_estimated = 1;

  [[nodiscard]] double step(const StepLimits& limits) const;
  /// Whether the user has asked for steps that may not be monotone.
  [[nodiscard]] bool insists() const { return fixed || cfl > 1.0; }
};

/// How many steps a run may take to settle, with that many nodes across the domain.
double steps_to_settle(double resolution);

/// The longest automatic step at that time, if |dH/du| reaches `reaction`. It shrinks with the
/// cells, so that a solution whose gradients do not move still converges.
double step_for_reaction(double reaction, double time, double resolution);

/// The longest stabilised step under speeds of `crossings` cells per unit of time, beside a
/// diffusion of at least `diffusion` cells squared per unit of time.
double step_for_transport(double crossings, double diffusion);

/// `resolution` is the number of nodes across the domain. Only data that vary in time make the
/// rule depend on the end time, so that a run can be extended without a trace.
StepRule automatic_steps(const Problem& problem, const DataSamples& samples, double resolution,
                         double frame_interval);

}  // namespace hjsolve
