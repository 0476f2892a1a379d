// Proves a step on a mesh monotone from its coefficients, or looks for a counterexample.
#include "hjsolve/schemes/p1/mesh_method.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/schemes/p1/mesh_counterexample.h"
#include "hjsolve/schemes/p1/steady_state.h"
#include "hjsolve/time/iterated.h"
#include "hjsolve/time/runge_kutta.h"
#include "hjsolve/time/stabilised_when_stiff.h"
#include "hjsolve/time/steady_by_steps.h"
#include "hjsolve/time/time_loop.h"

namespace hjsolve::p1 {

namespace {

constexpr int times_of_coefficients = 16;

// Compares the state that is 0 with one that is raised a little at `neighbour`, after a step of
// forward Euler. The viscosity may yet outweigh the negative weight.
std::optional<Counterexample> raise_one_value(WholeScheme& scheme, Field v, double time,
                                              std::size_t node, std::size_t neighbour) {
  if (is_distributed()) return std::nullopt;
  const double width = extent(v).width();
  const double rise = 1e-3 * (width > 0 ? width : 1);
  std::fill_n(v.data(), v.size(), 0.0);
  Field w = v;
  w[neighbour] = rise;
  scheme.refresh(w);
  Field rate = v;
  scheme.rate(v, time, rate, Adaptation::Keep);
  const double before = rate[node];
  scheme.rate(w, time, rate, Adaptation::Keep);
  Counterexample example;
  example.difference = scheme.diagonal().euler_limit * (rate[node] - before);
  if (!(example.difference < -1e-9 * rise)) return std::nullopt;
  example.values = {{neighbour, 0, rise}};
  example.elsewhere = 0;
  example.time = time;
  example.node = node;
  return example;
}

}  // namespace

// Only solving the problem tells how far its gradients go. The user's own settings may be
// unstable, so the defaults do it.
Box MeshMethod::gradients_of_problem(Field u, Progress& progress) {
  const CellSpeeds& speeds = scheme_->speeds();
  if (speeds.hold_everywhere() && !problem.hamiltonian.depends_on_time() && !speeds.need_values()) {
    return speeds.history();
  }
  progress.say("The speeds depend on the gradients: solving once to find their range.");
  Scheme scheme(space_, problem, {});
  if (whole_) {
    WholeScheme whole(scheme, problem, true);
    auto steps = std::make_unique<StabilisedWhenStiff>(
        whole, u, 1, space_.resolution(),
        time_settings.steady ? Chebyshev::Goal::Rest : Chebyshev::Goal::Accuracy);
    if (time_settings.steady) {
      SteadyBySteps(std::move(steps), space_.resolution()).advance_to(u, 0);
    } else {
      TimeLoop(*steps, automatic_rule(space_)).advance_to(u, problem.end_time);
    }
    Field rate = u;
    whole.rate(u, problem.end_time, rate, Adaptation::Widen);
    if (speeds.need_values()) scheme_->admit_values(scheme.speeds().value_history());
    return scheme.speeds().history();
  }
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

void MeshMethod::check_second_order(Stepper& checked, const Field& u, Monotonicity& result) {
  if (problem.curvature) result.reasons.emplace_back(curvature_is_not_monotone);
  if (problem.noisy_control && problem.diffusion && !problem.diffusion->is_isotropic())
    result.reasons.emplace_back(
        "the controls change a diffusion that is not isotropic. Use a box.");
  const int last = problem.has_varying_coefficients() ? times_of_coefficients : 0;
  for (int k = 0; k <= last; ++k) {
    const double time = problem.end_time * k / times_of_coefficients;
    const double limit = checked.limits(u, time).monotone;
    result.max_step = std::min(result.max_step, limit);
    const WholeScheme::NegativeWeights negative = whole_->negative_weights();
    if (negative.count == 0) continue;
    result.reasons.push_back(
        fmt::format("the diffusion has a negative weight on {} of {} edges, counted from each end; "
                    "the worst is at x = {}, t = {:g}. It needs cells without obtuse angles, as "
                    "they look once A is scaled to the identity. On a box every A is monotone.",
                    negative.count, negative.edges, describe(negative.place), time));
    result.counterexample = raise_one_value(*whole_, u, time, negative.node, negative.neighbour);
    return;
  }
}

Monotonicity MeshMethod::check_monotonicity(const Field& u, Progress& progress) {
  Monotonicity result;
  if (!scheme_) {
    // The earliest arrival grows with the times that it starts from, on any mesh.
    result.monotone = result.for_all_gradients = true;
    result.min_viscosity = 0;
    return result;
  }
  Linearisable& whole = whole_ ? static_cast<Linearisable&>(*whole_) : *scheme_;
  Iterated steady_step(whole, u);
  RungeKutta euler(whole, u, 1);
  const bool is_stabilised =
      stepper && (steps_by_stiffness() || time_settings.integrator == &chebyshev_integrator());
  Stepper& checked = is_stabilised ? euler : (stepper ? *stepper : steady_step);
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
  if (problem.is_of_second_order()) check_second_order(checked, u, result);
  if (is_stabilised || (whole_ && !rule.insists()))
    result.step = std::min(result.step, result.max_step);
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
    qualify_for_stabilised_steps(result);
    return result;
  }
  if (problem.is_of_second_order()) {
    if (result.counterexample) result.monotone = false;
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
