// Proves a step on a mesh monotone from its coefficients, or looks for a counterexample.
#include "hjsolve/schemes/p1/mesh_method.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/text.h"
#include "hjsolve/schemes/p1/mesh_counterexample.h"
#include "hjsolve/schemes/p1/steady_state.h"
#include "hjsolve/time/iterated.h"
#include "hjsolve/time/runge_kutta.h"
#include "hjsolve/time/time_loop.h"

namespace hjsolve::p1 {

// Only solving the problem tells how far its gradients go. The user's own settings may be
// unstable, so the defaults do it.
Box MeshMethod::gradients_of_problem(Field u, Progress& progress) const {
  const CellSpeeds& speeds = scheme_->speeds();
  if (speeds.hold_everywhere() && !problem.hamiltonian.depends_on_time()) {
    return speeds.history();
  }
  progress.say("The speeds depend on the gradients: solving once to find their range.");
  Scheme scheme(space_, problem, {});
  RungeKutta euler(scheme, u, 1);
  TimeLoop loop(euler, automatic_rule(space_));
  SteadyState steady(scheme, problem.hamiltonian);
  Solver& solver = time_settings.steady ? static_cast<Solver&>(steady) : loop;
  const double end_time = problem.end_time;
  progress.start_progress(0);
  solver.advance_to(u, end_time, [&] { progress.progress(solver, end_time); });
  if (time_settings.steady) return scheme.speeds().present();
  euler.limits(u, end_time);
  return scheme.speeds().history();
}

Monotonicity MeshMethod::check_monotonicity(const Field& u, Progress& progress) {
  Monotonicity result;
  if (!scheme_) {
    // The earliest arrival grows with the times that it starts from, on any mesh.
    result.monotone = result.for_all_gradients = true;
    result.min_viscosity = 0;
    return result;
  }
  Iterated steady_step(*scheme_, u);
  Stepper& checked = stepper ? *stepper : steady_step;
  result.gradients = gradients_of_problem(u, progress);
  scheme_->freeze(result.gradients);
  const StepLimits limits = checked.limits(u, 0);
  result.for_all_gradients = scheme_->speeds().hold_everywhere();
  const double least = scheme_->viscosity().least_epsilon();
  result.min_viscosity = least;
  result.max_step = limits.monotone;
  result.step = first_step(limits);
  result.clock_rate = checked.clock_rate(result.step);

  result.reasons = scheme_->doubts().texts();
  if (!scheme_->viscosity().is_monotone()) {
    result.reasons.push_back(
        least < infinity
            ? fmt::format("the viscosity is below {}. Raise Scheme/Viscosity, or set it to auto.",
                          rounded_up(least))
            : "the mesh has cotangent weights that are not positive. Set Scheme/Viscosity = auto.");
  }
  if (result.step > result.max_step) {
    result.reasons.push_back(fmt::format(
        "the step is above {}. Lower Time/Step, or set Time/Integrator = nonstandard-iterated.",
        rounded_down(result.max_step)));
  }
  if (options_.is_filtered) {
    result.reasons.push_back(fmt::format(
        "p1-filtered is not monotone by design. It converges to the viscosity solution if p1, "
        "which it stays within C sqrt(h) of, is monotone. The limits are those of p1{}.",
        result.reasons.empty() ? ", and these settings keep to them" : ""));
  }
  if (result.reasons.empty()) {
    result.monotone = true;
    return result;
  }

  std::vector<double> times{0};
  if (problem.hamiltonian.depends_on_time()) {
    const double last = std::max(0.0, problem.end_time - result.step);
    for (const double fraction : {1.0, 0.5, 0.25, 0.75}) times.push_back(fraction * last);
  }
  result.counterexample =
      find_counterexample(*scheme_, checked, result.gradients, times, result.step);
  if (result.counterexample) result.monotone = false;
  return result;
}

}  // namespace hjsolve::p1
