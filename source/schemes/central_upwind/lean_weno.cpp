#include "hjsolve/schemes/central_upwind/lean_weno.h"

#include "hjsolve/spaces/grid/stencil_program.h"

namespace hjsolve::central_upwind {
namespace {

// The first differences over the six cells around a node.
using Rises = std::array<Expr, 2 * max_radius>;

// In single precision the measures are divided by a sum of squares that is at least a hundredth of
// each, and multiplied by this. Their fourth powers then lie between 1e-13 and 1e17, whatever the
// size of u.
constexpr double single_measure_scale = 100;

class LeanLine {
 public:
  LeanLine(const Rises& rises, const Options& options) : rises_(rises), options_(options) {}

  // Twelve times the difference on the left (-1) or the right (1).
  [[nodiscard]] Expr difference(int side) const {
    const Expr plain = first(side < 0 ? -1 : 0);
    const Expr high = side < 0 ? central() - correction(side) : central() + correction(side);
    if (!options_.is_limited) return high;
    const Expr zero = plain.number(0);
    const Expr slack = 12 * resolved();
    const Expr least =
        options_.has_rough_speeds ? 12 * (plain.graph->variable(grid_slots.marker) * plain) : zero;
    const Expr most = (12 * options_.steepest()) * plain;
    return min(max(high, min(least, most) - slack), max(least, most) + slack);
  }

  // The part of the second difference that the grid resolves.
  [[nodiscard]] Expr resolved() const {
    const Expr roughness = max(max(abs(fourth(-1)), abs(fourth(1))), abs(fourth(0)));
    return max(abs(second(0)) - roughness_weight * roughness, roughness.number(0));
  }

 private:
  [[nodiscard]] Expr first(int cell) const { return rises_[cell + max_radius]; }
  [[nodiscard]] Expr second(int j) const { return first(j) - first(j - 1); }
  // Between the nodes j - 1 and j.
  [[nodiscard]] Expr third(int j) const { return second(j) - second(j - 1); }
  [[nodiscard]] Expr fourth(int j) const { return third(j + 1) - third(j); }

  [[nodiscard]] Expr central() const { return 7 * (first(-1) + first(0)) - (first(-2) + first(1)); }

  // Four times the measure of the stencil whose second differences are at j - 1 and j. `slope` is
  // twice the second difference that the stencil has at the node.
  [[nodiscard]] Expr measure(int j, Expr slope) const {
    const Expr bend = (13.0 / 3) * square(third(j));
    const Expr inner = square(first(-1)) + square(first(0));
    if (!options_.is_single)
      return (bend + ((2 * weno_epsilon) * inner + least_measure)) + square(slope);
    const Expr outer =
        (square(third(-1)) + square(third(2))) + (square(third(0)) + square(third(1)));
    const Expr scale = single_measure_scale / (inner + outer + least_single_measure);
    return scale * (bend + square(slope)) + 2 * weno_epsilon * single_measure_scale;
  }

  // From the outermost stencil inward.
  [[nodiscard]] std::array<Expr, 3> measures(int side) const {
    const auto upper = [&](int j) { return std::max(j, j - side); };
    return {measure(upper(2 * side), second(2 * side) - 3 * second(side)),
            measure(upper(side), second(side) + second(0)),
            measure(upper(0), 3 * second(0) - second(-side))};
  }

  // What the weighted mean of the three stencils has beside the central difference.
  [[nodiscard]] Expr correction(int side) const {
    const auto [s0, s1, s2] = measures(side);
    const Expr outer = square(s1 * s2);
    const Expr inner = 3 * square(s0 * s1);
    const Expr others = outer + 6 * square(s0 * s2);
    return (outer * (4 * fourth(side)) + (inner - others) * fourth(0)) / (inner + others);
  }

  Rises rises_;
  const Options& options_;
};

// The right slope is the left one of the mirror image. So along a drift the differences are
// mirrored where it comes from the right.
Rises rises_along(formula::Graph& graph, int axis, const Drifts& drifts) {
  Rises rises;
  for (int cell = -max_radius; cell < max_radius; ++cell) {
    rises[cell + max_radius] = first_difference(graph, axis, cell);
  }
  if (drifts.count(axis) == 0) return rises;
  const Expr is_from_left = less(graph.constant(0), drifts.at(axis));
  Rises upwind;
  for (std::size_t j = 0; j < rises.size(); ++j)
    upwind[j] = select(is_from_left, rises[j], rises[rises.size() - 1 - j]);
  return upwind;
}

}  // namespace

OneSided lean_weno5(formula::Graph& graph, int axis, double spacing, const Options& options,
                    const Drifts& drifts) {
  const LeanLine line(rises_along(graph, axis, drifts), options);
  const double factor = 1 / (12 * spacing);
  const Expr left = factor * line.difference(-1);
  return {left, drifts.count(axis) > 0 ? left : factor * line.difference(1)};
}

formula::Enclosure room_to_move(formula::Graph& graph, int dimension, const Options& options,
                                const Drifts& drifts) {
  formula::Enclosure room{graph.constant(0), graph.constant(0)};
  const auto take = [&](Expr change) { room = {min(room.lower, change), max(room.upper, change)}; };
  Expr resolved{};
  for (int axis = 0; axis < dimension; ++axis) {
    const Rises own = rises_along(graph, axis, {});
    const Expr below = -own[max_radius - 1];
    if (drifts.count(axis) > 0) {
      take(select(less(graph.constant(0), drifts.at(axis)), below, own[max_radius]));
    } else {
      take(below);
      take(own[max_radius]);
    }
    const Expr bend = LeanLine(rises_along(graph, axis, drifts), options).resolved();
    resolved = axis == 0 ? bend : max(resolved, bend);
  }
  return {room.lower - resolved, room.upper + resolved};
}

}  // namespace hjsolve::central_upwind
