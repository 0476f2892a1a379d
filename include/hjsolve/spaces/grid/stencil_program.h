// Expressions in a node's value and its neighbours', compiled for the sweep of a grid.
#pragma once

#include <algorithm>

#include "hjsolve/spaces/grid/grid_program.h"
#include "hjsolve/spaces/grid/stencil.h"

namespace hjsolve {

/// The variable for the value `offset` places along `axis`.
constexpr int neighbour(int axis, int offset) {
  if (offset == 0) return grid_slots.value;
  return grid_slots.neighbours + 2 * max_radius * axis + max_radius + offset - (offset > 0 ? 1 : 0);
}

class StencilProgram {
 public:
  /// `stencil` must outlive this object. `fields` is the budget for GridProgram's tables.
  StencilProgram(const Stencil& stencil, int radius, const std::vector<formula::Expr>& outputs,
                 double fields)
      : stencil_(stencil), radius_(radius), program_(stencil.grid(), outputs, fields) {
    for (int axis = 0; axis < stencil.grid().dimension(); ++axis) {
      const formula::VariableSet along =
          formula::variables(neighbour(axis, -max_radius), 2 * max_radius);
      const auto reads = [&](const formula::Expr& output) { return output.depends_on(along); };
      if (std::any_of(outputs.begin(), outputs.end(), reads)) axes_.push_back(axis);
    }
  }

  void prepare(const formula::Program::Scalars& scalars) { program_.prepare(scalars); }

  void evaluate(const double* u, std::size_t first, std::size_t count, double* const* outputs,
                const double* markers = nullptr, const Block* hessians = nullptr) const {
    std::array<std::array<Block, 2 * max_radius + 1>, max_dimension> scratch;
    std::array<const double*, 2 * max_radius + 1> rows{};
    formula::Program::Inputs inputs;
    inputs[grid_slots.marker] = markers;
    inputs[neighbour(0, 0)] = u + first;
    for (int k = 0; hessians != nullptr && k < ProblemSlots::hessian_entries; ++k)
      inputs[variable::hessian + k] = hessians[k].data();
    for (const int axis : axes_) {
      stencil_.gather(u, first, count, axis, radius_, scratch[axis], rows.data());
      for (int offset = -radius_; offset <= radius_; ++offset) {
        inputs[neighbour(axis, offset)] = rows[max_radius + offset];
      }
    }
    program_.evaluate(first, count, inputs, outputs);
  }

 private:
  const Stencil& stencil_;
  int radius_;
  GridProgram program_;
  /// The axes along which the expressions read neighbours.
  std::vector<int> axes_;
};

}  // namespace hjsolve
