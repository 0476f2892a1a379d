#include "hjsolve/analysis/set_faults.h"

#include <fmt/core.h>

#include <algorithm>

#include <cmath>
#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/program.h"
#include "hjsolve/problem/least_near.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {
namespace {

// What the unknowns show of the obstacle at t = 0.
struct ObstacleSurvey {
  Interval range{infinity, -infinity};
  Position highest;
  bool leaves_some_target = false;
  /// A periodic axis at whose ends it has opposite signs.
  std::optional<int> torn_axis;
};

ObstacleSurvey survey_obstacle(const Formula& obstacle, const NodalSpace& space, const Field& u) {
  const formula::Program program({obstacle.expression()}, {}, formula::variables(variable::time));
  formula::Program::Uniforms uniforms;
  program.prepare({}, uniforms);
  std::array<std::optional<Interval>, max_dimension> periods;
  for (int k = 0; k < obstacle.dimension(); ++k) periods[k] = space.period(k);
  ObstacleSurvey found;
  found.highest.resize(obstacle.dimension());
  NodalSpace::Blocks positions;

  for (std::size_t first = 0; first < u.owned(); first += block_size) {
    const std::size_t count = std::min<std::size_t>(block_size, u.owned() - first);
    space.write_positions(first, count, positions);
    // With one coordinate replaced, unless `axis` is negative.
    const auto values_at = [&](int axis, double coordinate) {
      Block moved;
      moved.fill(coordinate);
      formula::Program::Inputs inputs{};
      for (int k = 0; k < obstacle.dimension(); ++k)
        inputs[variable::position + k] = k == axis ? moved.data() : positions[k].data();
      Block values;
      double* const output = values.data();
      program.evaluate(uniforms, 0, count, inputs, &output);
      return values;
    };
    const Block g = values_at(-1, 0);
    for (std::size_t j = 0; j < count; ++j) {
      for (int k = 0; k < obstacle.dimension() && g[j] > found.range.upper; ++k)
        found.highest[k] = positions[k][j];
      found.range = {std::min(found.range.lower, g[j]), std::max(found.range.upper, g[j])};
      found.leaves_some_target |= std::max(g[j], u[first + j]) <= 0;
    }
    for (int k = 0; k < obstacle.dimension(); ++k) {
      const std::optional<Interval>& ends = periods[k];
      if (!ends) continue;
      const Block lower = values_at(k, ends->lower);
      const Block upper = values_at(k, ends->upper);
      for (std::size_t j = 0; j < count; ++j) {
        if (lower[j] * upper[j] < 0 && std::abs(lower[j] - upper[j]) > 1e-6 * found.range.width())
          found.torn_axis = k;
      }
    }
  }
  found.highest = best_of_ranks(found.range.upper, found.highest);
  found.range = hull_over_ranks(found.range);
  found.leaves_some_target = on_any_rank(found.leaves_some_target);
  if (const double axis = max_over_ranks(found.torn_axis.value_or(-1)); axis >= 0)
    found.torn_axis = static_cast<int>(axis);
  return found;
}

}  // namespace

Warnings check_obstacle(const SetSearch& search) {
  const auto& [problem, space, u, keeps_plateaus] = search;
  if (!problem.obstacle) return {};
  const Formula& obstacle = *problem.obstacle;
  const ObstacleSurvey found = survey_obstacle(obstacle, space, u);
  const double least = extent(u).lower;
  if (found.torn_axis) {
    return Warnings(
        "not-periodic",
        fmt::format(
            "the obstacle is not periodic: it has opposite signs at the two ends of {}. Only its "
            "part within the domain counts. Add its image at the other end, with max.",
            axis_name(*found.torn_axis, obstacle.dimension())));
  }
  if (found.range.lower == 0 && least < 0 && !keeps_plateaus) {
    return Warnings(
        "mask",
        "the obstacle is 0 on free ground and never negative, so neither is u, and rounding "
        "decides where u <= 0. Give a signed distance, or subtract 0.5 from a mask of 0 and 1.");
  }
  if (obstacle.depends_on_time() || problem.initial_value.depends_on_time()) return {};
  if (least <= 0 && !found.leaves_some_target) {
    return Warnings("covered-target",
                    "the obstacle covers all of the target. It is positive where no trajectory may "
                    "be, so a shape needs a minus sign: -sd_ball(x, y, 1).");
  }
  if (found.range.upper > 0) return {};
  const Position& top = found.highest;
  Position where = top;
  const double depth = least_near(-obstacle.expression(), where, space.spacing(top));
  if (depth >= -1e-6 * found.range.width() || !space.evaluate(u, where)) return {};
  return Warnings(
      "thin-obstacle",
      fmt::format("the obstacle near {} is too thin for the grid: it holds no node, so it stops "
                  "nothing. Make it at least three cells wide: enlarge it, or refine the domain.",
                  describe(top)));
}

Warnings check_target(const SetSearch& search) {
  const auto& [problem, space, u, keeps_plateaus] = search;
  if (problem.has_running_cost() || !(problem.is_tube || problem.control)) return {};
  const char* const remedy = "Make it at least three cells wide: enlarge it, or refine the domain.";
  const Interval range = extent(u);
  if (problem.is_tube && range.lower == 0 && !keeps_plateaus && space.too_thin(u).empty()) {
    return Warnings(
        "mask",
        "the initial value is 0 on the target and never negative, so the least blur removes a node "
        "from the set u <= 0. Give a signed distance, or subtract 0.5 from a mask of 0 and 1.");
  }
  if (range.lower <= 0) {
    // At the end time, a least value of 0 is that of a cost and not of a set.
    const std::string reason =
        problem.is_tube || range.lower < -1e-9 * range.width() ? space.too_thin(u) : "";
    if (reason.empty()) return {};
    return Warnings("small-set",
                    fmt::format("the target, where the initial value is 0 or less, is too small "
                                "for the grid: {}. Dissipation can erase it. {}",
                                reason, remedy));
  }
  const double* const least = std::min_element(u.data(), u.data() + u.owned());
  Position lowest = best_of_ranks(-*least, space.position(least - u.data()));
  const Position spacing = space.spacing(lowest);
  const bool is_between =
      least_near(problem.initial_value.expression(), lowest, spacing) < -1e-6 * range.lower;
  if (is_between) {
    return Warnings("small-set",
                    fmt::format("the target near {}, where the initial value is negative, is too "
                                "small for the grid: it holds no node, so nothing reaches it. {}",
                                describe(lowest), remedy));
  }
  if (!problem.is_tube || problem.initial_value.depends_on_time()) return {};
  return Warnings(
      "empty-target",
      fmt::format(
          "the target is empty, or too small for the grid: the initial value is positive at every "
          "node, and at least {:.3g}. Write it as a function that is negative inside. {}",
          range.lower, remedy));
}

}  // namespace hjsolve
