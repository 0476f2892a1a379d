#include "hjsolve/time/step_rule.h"

#include <algorithm>

#include "hjsolve/problem/time_scale.h"

namespace hjsolve {
namespace {

constexpr double automatic_cfl = 0.9;
constexpr double least_steps = 16;
// A run that is to settle gives up after this many steps, and this many more for each node across
// the domain. That is time for a front to cross the domain some hundred times.
constexpr double least_steps_to_settle = 2000;
constexpr double steps_per_node_to_settle = 400;
// The product of a step and dH/du is at most the first, with which a method of second order errs by
// 0.2% while u changes e-fold. While u may still change at that rate, it is the second over the
// resolution.
constexpr double most_reaction_per_step = 0.1;
constexpr double reaction_per_resolution = 1;
// A stabilised step may cross half a cell. Under a diffusion D and a speed c it may be longer: the
// modes -x + i y then have y^2 <= x c^2 dt / D, and it is stable for y^2 <= 0.2 x.
constexpr double stabilised_cfl = 0.5;
constexpr double stabilised_width = 0.2;

double time_scale_of_data(const Problem& problem, const DataSamples& samples) {
  double scale = std::min(time_scale(problem.hamiltonian, samples.inside, {}, problem.end_time),
                          time_scale(problem.hamiltonian, samples.inside,
                                     {0.8, 0.5, 0.3, 0.7, 0.4, 0.6}, problem.end_time));
  if (problem.is_tube)
    scale =
        std::min(scale, time_scale(problem.initial_value, samples.inside, {}, problem.end_time));
  if (problem.obstacle)
    scale = std::min(scale, time_scale(*problem.obstacle, samples.inside, {}, problem.end_time));
  if (problem.curvature)
    scale = std::min(scale, time_scale(*problem.curvature, samples.inside, {}, problem.end_time));
  if (problem.diffusion && !problem.noisy_control)
    scale =
        std::min(scale, time_scale(problem.diffusion->sum(), samples.inside, {}, problem.end_time));
  auto points = samples.on_dirichlet.begin();
  for (const auto& [boundaries, value] : problem.boundary.dirichlet) {
    for (std::size_t name = 0; name < boundaries.size(); ++name) {
      scale = std::min(scale, time_scale(value, *points++, {}, problem.end_time));
    }
  }
  return scale;
}

}  // namespace

double StepRule::step(const StepLimits& limits) const {
  if (fixed) return *fixed;
  if (limits.euler_if_estimated > 0 && !cfl) {
    // A step dt has s >= sqrt(3 dt / dt_e) stages, which are at most about 2 dt / s apart.
    const double stretch =
        std::min(0.75 * (largest / limits.euler_if_estimated), stretch_if_estimated);
    return std::min(std::max(1.0, stretch) * largest, limits.accurate);
  }
  return std::min(largest, cfl ? *cfl * limits.cfl_unit
                               : std::min(automatic_cfl * limits.monotone, limits.accurate));
}

double steps_to_settle(double resolution) {
  return least_steps_to_settle + steps_per_node_to_settle * resolution;
}

double step_for_reaction(double reaction, double time, double resolution) {
  if (!(reaction > 0)) return infinity;
  return std::min(most_reaction_per_step / reaction,
                  reaction_per_resolution * std::max(1 / reaction, time) / resolution);
}

double step_for_transport(double crossings, double diffusion) {
  if (!(crossings > 0)) return infinity;
  return std::max(stabilised_cfl, stabilised_width * diffusion / crossings) / crossings;
}

StepRule automatic_steps(const Problem& problem, const DataSamples& samples, double resolution,
                         double frame_interval) {
  StepRule rule;
  const double steps = std::max(least_steps, resolution);
  if (problem.end_time == 0) return rule;
  if (problem.hamiltonian.depends_on_position() || !problem.boundary.dirichlet.empty()) {
    rule.first = frame_interval / steps;
  }
  if (problem.varying_in_time() != nullptr) {
    rule.data_scale = time_scale_of_data(problem, samples);
    rule.largest = std::min(problem.end_time, 4 * rule.data_scale) / steps;
    // The stages on a grid follow the rates of the Dirichlet values, which show no jump.
    const auto may_jump = [](const auto& condition) {
      const auto& [boundaries, value] = condition;
      return value.may_jump_in(variable::time);
    };
    if (std::none_of(problem.boundary.dirichlet.begin(), problem.boundary.dirichlet.end(),
                     may_jump))
      rule.stretch_if_estimated = steps / least_steps;
  }
  return rule;
}

}  // namespace hjsolve
