#include "hjsolve/schemes/method.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/text.h"
#include "hjsolve/schemes/control_error.h"
#include "hjsolve/spaces/surroundings.h"
#include "hjsolve/time/bounded_rate.h"
#include "hjsolve/time/stabilised_when_stiff.h"
#include "hjsolve/time/steady_by_steps.h"
#include "hjsolve/time/subdivided.h"

namespace hjsolve {

namespace {

// Curvature, negative weights and open sides may all lead out of the bounds of the comparison
// principle. These rest on the formulas alone, so they are the same on every mesh of a run.
BoundedRate::Range comparison_range(const Problem& problem, const Space& space,
                                    const TimeSettings& time) {
  if (problem.redistancing_interval > 0) return nullptr;
  const Surroundings surroundings = surroundings_of(space, problem.boundary);
  const Interval initial =
      FormulaRange(problem.initial_value.expression()).over(surroundings.box, 0);
  const auto bounds = std::make_shared<ComparisonBounds>(problem, surroundings, initial);
  // The bounds until the first output time hold before it too.
  return [bounds, first = time.frame_interval](double now) {
    return bounds->until(std::max(now, first));
  };
}

}  // namespace

StepRule Method::automatic_rule(const Space& space) const {
  return automatic_steps(problem, space.data_samples(problem.boundary), space.resolution(),
                         time_settings.frame_interval);
}

void Method::choose_rule(const Space& space) {
  rule = automatic_rule(space);
  rule.fixed = time_settings.step;
  rule.cfl = time_settings.cfl;
}

void Method::step_whole_equation(SemiDiscrete& scheme, const NodalSpace& space, const Field& u,
                                 int order) {
  using Goal = Chebyshev::Goal;
  SemiDiscrete* stepped = &scheme;
  if (problem.is_of_second_order()) {
    bounded_ =
        std::make_unique<BoundedRate>(scheme, comparison_range(problem, space, time_settings),
                                      problem.has_bounds() ? space.bounds(problem) : nullptr);
    stepped = bounded_.get();
  }
  const Integrator& chosen = time_settings.integrator != nullptr ? *time_settings.integrator
                                                                 : runge_kutta_integrator(order);
  integrator = chosen.name;
  if (steps_by_stiffness()) {
    integrator += " or " + chebyshev_integrator().name;
    const bool is_to_rest = time_settings.steady || time_settings.until_settled;
    stepper = std::make_unique<StabilisedWhenStiff>(
        *stepped, u, order, space.resolution(),
        is_to_rest ? Goal::Rest : (rule.fixed ? Goal::GivenStep : Goal::Accuracy));
  } else {
    stepper =
        chosen.make(*stepped, u, {space.resolution(), {}, rule.fixed && !time_settings.steady});
  }
  if (time_settings.steady) {
    steady_solver = std::make_unique<SteadyBySteps>(std::move(stepper), space.resolution());
  } else if (time_settings.integrator == nullptr && rule.insists()) {
    stepper = std::make_unique<Subdivided>(std::move(stepper));
  }
}

void Method::qualify_for_stabilised_steps(Monotonicity& result) const {
  if (result.monotone != true || time_settings.steady) return;
  if (time_settings.integrator == &chebyshev_integrator()) {
    result.monotone.reset();
    result.reasons.emplace_back("rkc is not monotone by design. The rate that it follows is.");
  } else if (steps_by_stiffness() && result.max_step < infinity) {
    result.reasons.push_back(fmt::format(
        "That is the verdict on the rate, and on explicit steps up to {}. Where those are dear, "
        "auto follows the same rate by stabilised steps, which are not monotone by design. Set "
        "Time/Integrator = euler for a run that is monotone throughout.",
        rounded_down(result.max_step)));
  }
}

double Method::first_step(const StepLimits& limits) const {
  if (time_settings.steady) return limits.accurate;
  if (rule.fixed) return *rule.fixed;
  const double step = rule.step(limits);
  return problem.end_time > 0 || step == infinity ? std::min(step, problem.end_time) : step;
}

void Method::note_sampled_controls() {
  if (!problem.control) return;
  if (problem.noisy_control) {
    for (const ControlSet* set : problem.noisy_control->sampled_sets()) {
      notes.push_back(fmt::format(
          "The optimum over '{}' has no closed form, and is refined from samples. To see what "
          "they miss, raise Problem/Control samples and compare.",
          set->text));
    }
    return;
  }
  for (const ControlSet* set : problem.control->sampled_sets()) {
    notes.push_back(
        fmt::format("The optimum over '{}' has no closed form. It is refined from samples, and "
                    "control_error in the summary estimates what they miss.",
                    set->text));
  }
}

void Method::report_controls(const Space& space, const Field& u, double time,
                             Report& report) const {
  if (problem.noisy_control) return;
  report_control_error({space, problem, time_settings.steady, tried_controls}, u, time, report);
}

Monotonicity Method::check_monotonicity(const Field& u, Progress& /*progress*/) {
  Monotonicity result;
  result.for_all_gradients = true;
  result.reasons.emplace_back("this scheme has no check of its monotonicity.");
  if (!stepper) return result;
  const StepLimits limits = stepper->limits(u, 0);
  result.max_step = limits.monotone;
  result.step = first_step(limits);
  return result;
}

}  // namespace hjsolve
