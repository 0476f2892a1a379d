// Proves a step on a grid monotone from its options, or looks for a counterexample.
#include "hjsolve/schemes/central_upwind/upwind_method.h"

#include <fmt/core.h>

#include "hjsolve/base/text.h"
#include "hjsolve/problem/hamiltonian.h"
#include "hjsolve/schemes/common/grid_counterexample.h"
#include "hjsolve/time/runge_kutta.h"
#include "hjsolve/time/stabilised_when_stiff.h"
#include "hjsolve/time/time_loop.h"

namespace hjsolve::central_upwind {

// The user's own settings may be unstable, so the monotone scheme finds the range.
Box UpwindMethod::gradients_of_problem(Field u, Progress& progress) const {
  progress.say("Solving once to find the range of the gradients.");
  Scheme monotone(space_.box(), problem, scheme_.options().base(), &space_);
  RungeKutta euler(monotone, u, 1);
  StabilisedWhenStiff cheaper(monotone, u, 1, space_.resolution(), Chebyshev::Goal::Accuracy);
  TimeLoop loop(problem.is_of_second_order() ? static_cast<Stepper&>(cheaper) : euler,
                automatic_rule(space_));
  progress.start_progress(0);
  loop.advance_to(u, problem.end_time, [&] { progress.progress(loop, problem.end_time); });
  euler.limits(u, problem.end_time);
  return monotone.gradients_seen(u);
}

std::vector<std::string> UpwindMethod::obstacles_to_proof(const Monotonicity& result) const {
  const Options& chosen = scheme_.options();
  std::vector<std::string> reasons = scheme_.doubts().texts();
  if (result.step > result.max_step) {
    reasons.push_back(fmt::format("the step is above {}. Lower Time/Step or Time/CFL.",
                                  rounded_down(result.max_step)));
  }
  for (const Side side : possible_inflow(scheme_.stencil(), problem.hamiltonian, result.gradients,
                                         problem.end_time)) {
    reasons.push_back(fmt::format(
        "characteristics may enter through {}, where extrapolation is then not monotone. Make it a "
        "wall, or give it Dirichlet values.",
        space_.box().name(side)));
  }
  if (problem.curvature) reasons.emplace_back(curvature_is_not_monotone);
  if (slope_in_value(problem.scheme_hamiltonian().expression())
          .depends_on(formula::variables(variable::gradient, max_dimension))) {
    reasons.emplace_back(
        "the speeds follow each node's value of u, which can break the order of two states.");
  }
  if (problem.noisy_control && problem.diffusion && !problem.diffusion->coupled_axes().empty()) {
    reasons.emplace_back(
        "the controls are chosen by central differences, and only then is their noise decomposed.");
  }
  if (chosen.reconstruction == Reconstruction::Filtered) {
    reasons.push_back(
        fmt::format("a filtered scheme is not monotone by design. It converges to the viscosity "
                    "solution if the first-order scheme, which it stays within C sqrt(dx) of, is "
                    "monotone. The limits are that "
                    "scheme's{}.",
                    reasons.empty() ? ", and these settings keep to them" : ""));
  } else if (chosen.reconstruction != Reconstruction::FirstOrder) {
    reasons.emplace_back(
        "no scheme above first order is monotone. Scheme/Reconstruction = first-order is, and "
        "filtered stays close enough to it to converge.");
  } else if (chosen.flux == Flux::ReducedDissipation) {
    reasons.emplace_back(
        "the reduced-dissipation flux is not monotone. Set Scheme/Numerical flux = auto.");
  } else if (!chosen.is_monotone()) {
    reasons.emplace_back(
        "speeds that follow each node's slopes can break the order of two states. Set "
        "Scheme/Speeds = global.");
  }
  return reasons;
}

Monotonicity UpwindMethod::check_monotonicity(const Field& u, Progress& progress) {
  const Grid& grid = space_.box();
  Monotonicity result;
  result.gradients = gradients_of_problem(u, progress);
  scheme_.freeze(result.gradients);
  RungeKutta euler(scheme_, u, 1);
  const bool is_as_run =
      stepper && !steps_by_stiffness() && time_settings.integrator != &chebyshev_integrator();
  Stepper& checked = is_as_run ? *stepper : euler;
  const StepLimits limits = checked.limits(u, 0);
  result.step = first_step(limits);
  result.max_step = limits.monotone;
  if (problem.is_plain() ? problem.hamiltonian.depends_on_time()
                         : problem.varying_in_time() != nullptr) {
    constexpr int times = 16;
    for (int k = 1; k <= times; ++k) {
      result.max_step =
          std::min(result.max_step, checked.limits(u, problem.end_time * k / times).monotone);
    }
    // Automatic steps follow the limit.
    if (!rule.insists()) result.step = std::min(result.step, result.max_step);
  }
  if (!is_as_run) result.step = std::min(result.step, result.max_step);
  result.reasons = obstacles_to_proof(result);
  if (result.reasons.empty()) {
    result.monotone = true;
    qualify_for_stabilised_steps(result);
    return result;
  }
  std::vector<std::size_t> suspects;
  for (const Inflow& inflow : inflow_->at_start()) {
    const std::size_t stride = grid.stride(inflow.side.axis);
    suspects.push_back(inflow.side.upper ? inflow.node - stride : inflow.node + stride);
  }
  const bool nearest_only = scheme_.options().radius() == 1 &&
                            (integrator == "euler" || !is_as_run) && !problem.is_of_second_order();
  result.counterexample = find_counterexample(
      {grid, checked, u, result.gradients, result.step, suspects, nearest_only});
  if (result.counterexample) result.monotone = false;
  return result;
}

}  // namespace hjsolve::central_upwind
