// Expressions in a node's value and its neighbours', compiled for the sweep of a grid.
#pragma once

#include "hjsolve/spaces/grid/grid_program.h"
#include "hjsolve/spaces/grid/stencil.h"

namespace hjsolve {

/// The variable for the value `offset` places along `axis`.
constexpr int neighbour(int axis, int offset) {
  if (offset == 0) return grid_slots.value;
  return grid_slots.neighbours + 2 * max_radius * axis + max_radius + offset - (offset > 0 ? 1 : 0);
}

/// The difference of u over the cell that starts `cell` places along `axis`.
inline formula::Expr first_difference(formula::Graph& graph, int axis, int cell) {
  return graph.variable(neighbour(axis, cell + 1)) - graph.variable(neighbour(axis, cell));
}

struct StencilTuning {
  /// Whether u is given as floats.
  bool is_single = false;
  /// Whether the expressions read the neighbours only through `first_difference`. The program
  /// may then continue those beyond open sides by itself, which is faster and rounds otherwise.
  bool reads_differences = false;
};

class StencilProgram {
 public:
  /// `stencil` must outlive this object. `fields` is the budget for GridProgram's tables.
  StencilProgram(const Stencil& stencil, int radius, const std::vector<formula::Expr>& outputs,
                 double fields, const StencilTuning& tuning = {});

  void prepare(const formula::Program::Scalars& scalars) { program_.prepare(scalars); }
  void prepare_once(const formula::Program::Scalars& scalars) { program_.prepare_once(scalars); }

  void expect_sweeps(std::size_t count) { program_.expect_sweeps(count); }

  [[nodiscard]] std::size_t operations() const { return program_.operations(); }

  template <typename Value>
  void evaluate(const Value* u, std::size_t first, std::size_t count, double* const* outputs,
                const double* markers = nullptr, const Block* hessians = nullptr) const;

 private:
  std::vector<formula::Expr> close_open_sides(const std::vector<formula::Expr>& outputs);

  const Stencil& stencil_;
  int radius_;
  /// The axes along which the program ignores whatever it is given beyond the sides.
  std::array<bool, max_dimension> is_closed_{};
  GridProgram program_;
  /// The axes along which the expressions read neighbours.
  std::vector<int> axes_;
};

}  // namespace hjsolve
