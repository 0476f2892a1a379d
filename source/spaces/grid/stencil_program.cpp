#include "hjsolve/spaces/grid/stencil_program.h"

#include <algorithm>

#include "hjsolve/formula/substitute.h"

namespace hjsolve {
namespace {

constexpr formula::VariableSet values_of_u =
    formula::variables(grid_slots.value) |
    formula::variables(grid_slots.neighbours, 2 * max_radius * max_dimension);

}  // namespace

StencilProgram::StencilProgram(const Stencil& stencil, int radius,
                               const std::vector<formula::Expr>& outputs, double fields,
                               const StencilTuning& tuning)
    : stencil_(stencil),
      radius_(radius),
      program_(stencil.grid(), tuning.reads_differences ? close_open_sides(outputs) : outputs,
               fields, tuning.is_single ? values_of_u : 0) {
  for (int axis = 0; axis < stencil.grid().dimension(); ++axis) {
    const formula::VariableSet along =
        formula::variables(neighbour(axis, -max_radius), 2 * max_radius);
    const auto reads = [&](const formula::Expr& output) { return output.depends_on(along); };
    if (std::any_of(outputs.begin(), outputs.end(), reads)) axes_.push_back(axis);
  }
}

// Beyond an open side each difference is the one before it. Along the slower half of the axes few
// blocks touch a side, and copying those costs less.
std::vector<formula::Expr> StencilProgram::close_open_sides(
    const std::vector<formula::Expr>& outputs) {
  formula::Graph& graph = *outputs.front().graph;
  const Grid whole = stencil_.grid().whole();
  formula::Replacements closed;
  for (int axis = 0; axis < whole.dimension() / 2; ++axis) {
    if (stencil_.closure({axis, false}) != Closure::Open ||
        stencil_.closure({axis, true}) != Closure::Open)
      continue;
    is_closed_[axis] = !stencil_.grid()[axis].is_cut();
    const Axis& line = whole[axis];
    const formula::Expr x = graph.variable(variable::position + axis);
    const auto rise = [&](int cell) { return first_difference(graph, axis, cell); };
    formula::Expr below = rise(0);
    formula::Expr above = rise(-1);
    for (int depth = 0; depth < radius_; ++depth) {
      below = select(at_most(x, x.number(line.coordinate(depth))), below, rise(-1 - depth));
      above = select(at_most(x.number(line.coordinate(line.cells - depth)), x), above, rise(depth));
      closed.emplace(rise(-1 - depth).id, below);
      closed.emplace(rise(depth).id, above);
    }
  }
  return formula::substitute(outputs, closed);
}

template <typename Value>
void StencilProgram::evaluate(const Value* u, std::size_t first, std::size_t count,
                              double* const* outputs, const double* markers,
                              const Block* hessians) const {
  const Grid& grid = stencil_.grid();
  std::array<std::array<BlockOf<Value>, 2 * max_radius + 1>, max_dimension> scratch;
  std::array<const Value*, 2 * max_radius + 1> rows{};
  formula::Program::Inputs inputs;
  inputs[grid_slots.marker] = markers;
  inputs[neighbour(0, 0)] = formula::Program::input(u + first);
  for (int k = 0; hessians != nullptr && k < ProblemSlots::hessian_entries; ++k)
    inputs[variable::hessian + k] = hessians[k].data();
  for (const int axis : axes_) {
    const std::size_t reach = radius_ * grid.stride(axis);
    if (is_closed_[axis] && first >= reach && first + count + reach <= grid.nodes()) {
      for (int j = 0; j <= 2 * radius_; ++j)
        rows[max_radius - radius_ + j] = u + (first - reach + j * grid.stride(axis));
    } else {
      stencil_.gather(u, first, count, axis, radius_, scratch[axis], rows.data());
    }
    for (int offset = -radius_; offset <= radius_; ++offset)
      inputs[neighbour(axis, offset)] = formula::Program::input(rows[max_radius + offset]);
  }
  program_.evaluate(first, count, inputs, outputs);
}

template void StencilProgram::evaluate(const double*, std::size_t, std::size_t, double* const*,
                                       const double*, const Block*) const;
template void StencilProgram::evaluate(const float*, std::size_t, std::size_t, double* const*,
                                       const double*, const Block*) const;

}  // namespace hjsolve
