#include "hjsolve/schemes/central_upwind/reconstruction.h"

#include "hjsolve/schemes/central_upwind/lean_weno.h"
#include "hjsolve/spaces/grid/stencil_program.h"

namespace hjsolve::central_upwind {
namespace {

// Differences along one axis, not yet divided by the spacing.
class Line {
 public:
  Line(formula::Graph& graph, int axis, double spacing, const Options& options)
      : graph_(graph), axis_(axis), spacing_(spacing), options_(options) {}

  [[nodiscard]] OneSided slopes(Reconstruction kind) const {
    const OneSided change = differences(kind);
    return {(1 / spacing_) * change.left, (1 / spacing_) * change.right};
  }

 private:
  // The first difference over the cell that starts at node j.
  [[nodiscard]] Expr first(int j) const { return first_difference(graph_, axis_, j); }

  // The second difference at node j.
  [[nodiscard]] Expr second(int j) const { return first(j) - first(j - 1); }

  [[nodiscard]] OneSided differences(Reconstruction kind) const {
    switch (kind) {
      case Reconstruction::FirstOrder: return {first(-1), first(0)};
      case Reconstruction::Minmod:
        return {first(-1) + 0.5 * limited_second(-1), first(0) - 0.5 * limited_second(0)};
      case Reconstruction::Weno3: return {weno3(-1), weno3(1)};
      case Reconstruction::Adaptive: {
        const OneSided safe = differences(Reconstruction::Minmod);
        const Expr flag = graph_.variable(grid_slots.marker);
        return {select(flag, safe.left, weno5(-1)), select(flag, safe.right, weno5(1))};
      }
      default: return {limited(weno5(-1), first(-1)), limited(weno5(1), first(0))};
    }
  }

  // The fourth difference at node j.
  [[nodiscard]] Expr fourth(int j) const {
    return (second(j + 1) - second(j)) - (second(j) - second(j - 1));
  }

  // Keeps a difference between 0 and a multiple of the `plain` one on its side. The bounds widen by
  // the part of the second difference that the grid resolves.
  [[nodiscard]] Expr limited(Expr difference, Expr plain) const {
    if (!options_.is_limited) return difference;
    const Expr zero = graph_.constant(0);
    const Expr roughness = max(max(abs(fourth(-1)), abs(fourth(1))), abs(fourth(0)));
    const Expr resolved = max(abs(second(0)) - roughness_weight * roughness, zero);
    const Expr least =
        options_.has_rough_speeds ? graph_.variable(grid_slots.marker) * plain : zero;
    const Expr most = options_.steepest() * plain;
    return min(max(difference, min(least, most) - resolved), max(least, most) + resolved);
  }

  // The minmod-limited second difference of a cell: (2.4) of Kurganov and Petrova (2006), but with
  // theta on both outer arguments, which keeps mirror symmetry.
  [[nodiscard]] Expr limited_second(int cell) const {
    const Expr outer = options_.theta * minmod(second(cell), second(cell + 1));
    // With theta = 1 the mean is never the least.
    return options_.theta == 1 ? outer : minmod(outer, 0.5 * (second(cell) + second(cell + 1)));
  }

  // The smoothness measure (2.10) of Bryson and Levy (2003), dx (sum of u_x^2 + sum of u_xx^2),
  // plus their epsilon. The stencil has `cells` cells from `cell` on.
  [[nodiscard]] Expr published_measure(int cell, int cells) const {
    Expr slopes = square(first(cell));
    Expr bends = graph_.constant(0);
    for (int j = cell + 1; j < cell + cells; ++j) {
      slopes = slopes + square(first(j));
      bends = bends + square(second(j));
    }
    return (1 / spacing_) * slopes + (1 / (spacing_ * spacing_ * spacing_)) * bends + weno_epsilon;
  }

  // The largest squared difference on the stencil that leans to `side`. Both sides share all but
  // the last term.
  [[nodiscard]] Expr scale(int side, int radius) const {
    Expr largest = square(first(1 - radius));
    for (int j = 2 - radius; j < radius - 1; ++j) largest = max(largest, square(first(j)));
    return max(largest, square(first(side < 0 ? -radius : radius - 1)));
  }

  [[nodiscard]] Expr weno3(int side) const {
    Expr outer = square(second(side));
    Expr central = square(second(0));
    if (options_.smoothness == Smoothness::BrysonLevy) {
      outer = published_measure(side - 1, 2);
      central = published_measure(-1, 2);
    } else {
      const Expr floor = weno_epsilon * scale(side, 2) +
                         (options_.is_single ? least_single_measure : least_measure);
      outer = outer + floor;
      central = central + floor;
    }
    const Expr share = options_.is_single ? 1 / (2 * square(outer / central) + 1)
                                          : square(central) / (square(central) + 2 * square(outer));
    return first(side < 0 ? -1 : 0) -
           (0.5 * side) * (second(0) + share * (second(side) - second(0)));
  }

  // Four times the measures of Jiang and Peng (2000), from the outermost stencil inward.
  [[nodiscard]] std::array<Expr, 3> weno5_measures(int side) const {
    if (options_.smoothness == Smoothness::BrysonLevy) {
      const int outermost = side < 0 ? -3 : 0;
      return {published_measure(outermost, 3), published_measure(outermost - side, 3),
              published_measure(outermost - 2 * side, 3)};
    }
    const Expr floor = (4 * weno_epsilon) * scale(side, 3) + least_measure;
    // The term in the third difference between the nodes j and j - side. Both sides write it in the
    // same order, so that they share the expression.
    const auto third = [&](int j) {
      const int upper = std::max(j, j - side);
      return (13.0 / 3) * square(second(upper) - second(upper - 1));
    };
    const auto tripled = [&](int j) { return 3 * second(j); };
    return {third(2 * side) + square(second(2 * side) - tripled(side)) + floor,
            third(side) + square(second(side) + second(0)) + floor,
            third(0) + square(tripled(0) - second(-side)) + floor};
  }

  // The central fourth-order difference and a correction, with a single division.
  [[nodiscard]] Expr weno5(int side) const {
    const auto [s0, s1, s2] = weno5_measures(side);
    const Expr outer = square(s1 * s2);
    const Expr middle = 6 * square(s0 * s2);
    const Expr inner = 3 * square(s0 * s1);
    const Expr central = 7 * (first(-1) + first(0)) - (first(-2) + first(1));
    const Expr others = outer + middle;
    const Expr correction =
        (4 * (outer * fourth(side)) + (inner - others) * fourth(0)) / (inner + others);
    return (1.0 / 12) * (side < 0 ? central - correction : central + correction);
  }

  formula::Graph& graph_;
  int axis_;
  double spacing_;
  const Options& options_;
};

}  // namespace

Expr minmod(Expr a, Expr b) { return max(min(a, b), min(max(a, b), a.number(0))); }

SlopeBox reconstruct(formula::Graph& graph, const Grid& grid, const Options& options,
                     const Drifts& drifts) {
  const bool is_lean = (options.has_long_steps || options.is_single) &&
                       (options.reconstruction == Reconstruction::Weno5 ||
                        options.reconstruction == Reconstruction::Filtered);
  SlopeBox box;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    const double spacing = grid[axis].spacing();
    box.push_back(is_lean ? lean_weno5(graph, axis, spacing, options, drifts)
                          : Line(graph, axis, spacing, options).slopes(options.reconstruction));
  }
  return box;
}

}  // namespace hjsolve::central_upwind
