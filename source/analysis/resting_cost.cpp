#include "hjsolve/analysis/resting_cost.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/derivative.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/problem/formula_range.h"

namespace hjsolve {
namespace {

// A shift below the first share of the range of u is like the error elsewhere on a coarse mesh. One
// below the second share of u itself does not show.
constexpr double notable_shift = 0.25;
constexpr double visible_shift = 0.01;

// A velocity that has one sign along some axis, for all gradients, keeps every path moving.
bool can_rest(const Problem& problem, const Box& near) {
  const formula::Expr h = problem.hamiltonian.expression();
  for (int axis = 0; axis < problem.hamiltonian.dimension(); ++axis) {
    const Interval velocity =
        FormulaRange(formula::derivative(h, {{variable::gradient + axis, h.number(1)}}),
                     {-infinity, infinity})
            .over(near, 0);
    if (velocity.lower > 0 || velocity.upper < 0) return false;
  }
  return true;
}

// `sign` is 1 for a convex H. For a concave one, the same holds of -u.
void check_extremum(const NodalSpace& space, const Problem& problem, const Field& u, double sign,
                    Report& report) {
  const auto is_less = [&](double a, double b) { return sign * a < sign * b; };
  const auto node = static_cast<std::size_t>(
      std::min_element(u.data(), u.data() + u.owned(), is_less) - u.data());
  Position x = space.position(node);
  x.push_back(u[node]);
  x = best_of_ranks(-sign * u[node], x);
  const double value = x.back();
  x.pop_back();
  const Position spacing = space.spacing(x);
  Box near{};
  for (std::size_t k = 0; k < x.size(); ++k) near[k] = {x[k] - spacing[k], x[k] + spacing[k]};
  const bool has_sign =
      sign > 0 ? is_convex(problem, near)
               : curvature_in_gradient(problem.hamiltonian.expression(), near, 0).concave;
  if (!has_sign || !can_rest(problem, near)) return;
  const Interval at_rest = FormulaRange(problem.hamiltonian.expression()).over(near, 0);
  const double best = -(sign > 0 ? at_rest.upper : at_rest.lower) / problem.discount;
  // The scheme can miss no more than the cost varies there.
  const double shift = std::min(sign * (value - best), at_rest.width() / problem.discount);
  if (!(shift < infinity) ||
      shift <= std::max(notable_shift * extent(u).width(), visible_shift * std::abs(value)))
    return;
  report.warnings.add(
      "resting-cost",
      fmt::format("paths come to rest near {}, where u is {:.4g}, but within a cell the cost over "
                  "the discount reaches {:.4g}. All of u may be shifted by that difference; its "
                  "gradient is not. Refine the mesh there.",
                  describe(x), value, best));
}

}  // namespace

void check_resting_cost(const NodalSpace& space, const Problem& problem, const Field& u,
                        Report& report) {
  for (const double sign : {1.0, -1.0}) check_extremum(space, problem, u, sign, report);
}

}  // namespace hjsolve
