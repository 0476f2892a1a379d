#include "hjsolve/analysis/value_faults.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <mutex>
#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/enclosure.h"
#include "hjsolve/problem/hamiltonian.h"

namespace hjsolve {

namespace {

// Under u_t + u u_x = 0, -t dH/du is t / (T - t), where T is the time of the shock. It passes this
// at 0.8 T, and the cells cannot follow u from about then on.
constexpr double steepening_to_shock = 4;
// A slope below this share of the greatest is rounding.
constexpr double slope_rounding = 1e-9;

struct LeastSlope {
  double value = infinity;
  std::size_t node = 0;
  Position place{};
  bool is_negative = false;
};

formula::Expr slope_of(const Problem& problem) {
  return slope_in_value(problem.scheme_hamiltonian().expression());
}

// At a cusp in u = 0 the derivative takes any value of the generalised gradient, so its bounds are
// taken over the numbers next to 0. Those of a Lipschitz H come nowhere near this one.
formula::Expr with_cusps(formula::Expr slope) {
  constexpr double beside_zero = 1e-300;
  constexpr double steepest = -1e30;
  const formula::Expr u = slope.graph->variable(variable::value);
  const formula::Expr lower =
      formula::enclose(slope, {{variable::value, {u - beside_zero, u + beside_zero}}}).lower;
  return select(less(lower, slope.number(steepest)), slope.number(-infinity), slope);
}

LeastSlope least_slope(const Problem& problem, const NodalSpace& space, const Field& u,
                       double time) {
  const formula::Program program({with_cusps(slope_of(problem))}, {},
                                 formula::variables(variable::time));
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  formula::Program::Uniforms uniforms;
  program.prepare(scalars, uniforms);
  std::vector<double> slopes(u.owned());
  space.read_gradients(
      u, [&](std::size_t first, std::size_t count, const NodalSpace::Blocks& gradients) {
        NodalSpace::Blocks positions;
        space.write_positions(first, count, positions);
        formula::Program::Inputs inputs{};
        for (int k = 0; k < max_dimension; ++k) {
          inputs[variable::position + k] = positions[k].data();
          inputs[variable::gradient + k] = gradients[k].data();
        }
        inputs[variable::value] = u.data() + first;
        double* const output = &slopes[first];
        program.evaluate(uniforms, 0, count, inputs, &output);
      });
  for (const std::size_t i : space.impassable()) {
    if (i < slopes.size()) slopes[i] = NAN;
  }
  LeastSlope least;
  double greatest = 0;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    if (slopes[i] < least.value) least = {slopes[i], i};
    if (slopes[i] < infinity) greatest = std::max(greatest, slopes[i]);
  }
  least.place = best_of_ranks(-least.value, space.position(least.node));
  least.value = min_over_ranks(least.value);
  least.is_negative = least.value < -slope_rounding * max_over_ranks(greatest);
  return least;
}

}  // namespace

void check_values_at_start(const Problem& problem, const NodalSpace& space, const Field& u,
                           const Interval& bounds, std::vector<std::string>& notes,
                           Warnings& warnings) {
  const LeastSlope least = least_slope(problem, space, u, 0);
  if (!least.is_negative) return;
  const std::string finding =
      fmt::format("H decreases in u: dH/du is {:.3g} at {}", least.value, describe(least.place));
  if (least.value == -infinity) {
    warnings.add("decreasing-hamiltonian",
                 finding +
                     ". So the solution need not be unique, and this may be one of many. Make "
                     "H Lipschitz in u, or move the initial value away from there.");
  } else if (!slope_of(problem).depends_on(formula::variables(variable::value) |
                                           formula::variables(variable::gradient, max_dimension))) {
    notes.push_back(finding +
                    ". The solution is unique and cannot blow up, but it and its errors may grow "
                    "exponentially.");
  } else if (is_finite(bounds) ||
             !slope_of(problem).depends_on(formula::variables(variable::value))) {
    notes.push_back(
        finding +
        ". So u or its gradient may blow up in time, and is not unique once it has a jump.");
  } else {
    warnings.add(
        "decreasing-hamiltonian",
        fmt::format(
            "{}, and the comparison principle gives no bound on u until t = {:g}. So u may blow "
            "up by then. Check the sign of the term in u, or end earlier.",
            finding, problem.end_time));
  }
}

void check_values(const Problem& problem, const NodalSpace& space, const Field& u, double time,
                  bool is_steady, Report& report) {
  const LeastSlope least = least_slope(problem, space, u, time);
  if (!least.is_negative) return;
  if (is_steady) {
    report.warnings.add(
        "decreasing-hamiltonian",
        fmt::format(
            "H decreases in u: dH/du is {:.3g} at {}. So the steady state need not be unique, and "
            "another initial value may lead to another. Check the sign of the term in u.",
            least.value, describe(least.place)));
  } else if (!problem.diffusion && -least.value * time > steepening_to_shock &&
             slope_of(problem).depends_on(formula::variables(variable::gradient, max_dimension))) {
    report.warnings.add(
        "decreasing-hamiltonian",
        fmt::format(
            "H decreases in u, and the speeds depend on u: dH/du has reached {:.3g} at {}. The "
            "gradient "
            "may have blown up there, and a viscosity solution with a jump is not unique. For a "
            "shock, set Problem/Equation = conservation-law, or add Problem/Diffusion.",
            least.value, describe(least.place)));
  }
}

}  // namespace hjsolve
