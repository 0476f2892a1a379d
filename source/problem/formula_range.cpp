#include "hjsolve/problem/formula_range.h"

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/formula/enclosure.h"

namespace hjsolve {
namespace {

// The two ends of a piece, along each axis and in t.
struct PieceSlots {
  formula::SlotAllocator slots = variable::of_problem.slots;
  int lower = slots.take(max_dimension + 1);
  int upper = slots.take(max_dimension + 1);
  /// The two ends of the range of u.
  int values = slots.take(2);
};
constexpr PieceSlots piece_slots;

int variable_along(int axis) {
  return axis < max_dimension ? variable::position + axis : variable::time;
}

std::vector<formula::Expr> bounds_on_piece(formula::Expr expression, Interval gradients) {
  formula::Graph& graph = *expression.graph;
  std::map<int, formula::Enclosure> ranges;
  for (int axis = 0; axis <= max_dimension; ++axis) {
    ranges[variable_along(axis)] = {graph.variable(piece_slots.lower + axis),
                                    graph.variable(piece_slots.upper + axis)};
  }
  for (int axis = 0; axis < max_dimension; ++axis)
    ranges[variable::gradient + axis] = {graph.constant(gradients.lower),
                                         graph.constant(gradients.upper)};
  ranges[variable::value] = {graph.variable(piece_slots.values),
                             graph.variable(piece_slots.values + 1)};
  for (int k = 0; k < ProblemSlots::hessian_entries; ++k)
    ranges[variable::hessian + k] = {graph.constant(0), graph.constant(0)};
  const auto [lower, upper] = formula::enclose(expression, ranges);
  return {lower, upper};
}

}  // namespace

FormulaRange::FormulaRange(formula::Expr expression, Interval gradients)
    : program_(bounds_on_piece(expression, gradients), {}, 0) {
  for (int axis = 0; axis <= max_dimension; ++axis) {
    if (expression.depends_on(formula::variables(variable_along(axis)))) axes_.push_back(axis);
  }
  program_.prepare({}, uniforms_);
}

Interval FormulaRange::over(const Box& box, double time, std::size_t pieces,
                            Interval values) const {
  std::array<Block, max_dimension + 1> lower;
  std::array<Block, max_dimension + 1> upper;
  formula::Program::Inputs inputs{};
  std::size_t count = 1;
  for (const int axis : axes_) {
    const Interval whole = axis < max_dimension ? box[axis] : Interval{0, time};
    lower[axis].fill(whole.lower);
    upper[axis].fill(whole.upper);
    inputs[piece_slots.lower + axis] = lower[axis].data();
    inputs[piece_slots.upper + axis] = upper[axis].data();
  }
  // Each round halves all pieces along the next axis.
  for (std::size_t round = 0; !axes_.empty() && (std::size_t{2} << round) <= pieces; ++round) {
    const int cut = axes_[round % axes_.size()];
    if (!is_finite({lower[cut][0], upper[cut][0]})) continue;
    for (const int axis : axes_) {
      std::copy_n(lower[axis].begin(), count, &lower[axis][count]);
      std::copy_n(upper[axis].begin(), count, &upper[axis][count]);
    }
    for (std::size_t i = 0; i < count; ++i)
      upper[cut][i] = lower[cut][count + i] = (lower[cut][i] + upper[cut][i]) / 2;
    count *= 2;
  }
  std::array<Block, 2> ends;
  std::fill_n(ends[0].begin(), count, values.lower);
  std::fill_n(ends[1].begin(), count, values.upper);
  inputs[piece_slots.values] = ends[0].data();
  inputs[piece_slots.values + 1] = ends[1].data();
  Block least;
  Block greatest;
  const std::array outputs{least.data(), greatest.data()};
  program_.evaluate(uniforms_, 0, count, inputs, outputs.data());
  Interval range{infinity, -infinity};
  for (std::size_t i = 0; i < count; ++i) {
    range = hull(range, {std::isnan(least[i]) ? -infinity : least[i],
                         std::isnan(greatest[i]) ? infinity : greatest[i]});
  }
  return range;
}

}  // namespace hjsolve
