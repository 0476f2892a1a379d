// Expressions compiled for the nodes of a grid, without an array of coordinates.
#pragma once

#include "hjsolve/formula/program.h"
#include "hjsolve/problem/formula.h"
#include "hjsolve/spaces/grid/grid.h"

namespace hjsolve {

/// The variables that a program on a grid has beside the problem's. A scheme takes its own from a
/// copy of `slots`, and those are the same at all nodes.
struct GridSlots {
  static constexpr int most_tables = 32;

  formula::SlotAllocator slots = variable::of_problem.slots;
  /// The value of u at the node, and those at its neighbours along each axis.
  int value = variable::value;
  int neighbours = slots.take(2 * max_radius * max_dimension);
  /// A value for each node that the caller gives with each block.
  int marker = slots.take();
  /// The costly parts that GridProgram has computed in advance.
  int tables = slots.take(most_tables);
};
inline constexpr GridSlots grid_slots;

/// A costly part that depends on the position alone is computed once, on the axes that it depends
/// on, as long as the tables stay within a budget.
class GridProgram {
 public:
  /// The tables may hold `fields` values per node, beside a small allowance. `single` is as in
  /// formula::Program.
  GridProgram(const Grid& grid, const std::vector<formula::Expr>& outputs, double fields,
              formula::VariableSet single = 0);

  /// Sets the uniform variables. Call it before each sweep of the grid.
  void prepare(const formula::Program::Scalars& scalars);
  /// The same for work that would not repay starting the compiler, such as a single sweep.
  void prepare_once(const formula::Program::Scalars& scalars = {}) {
    program_.prepare(scalars, uniforms_);
  }

  /// Announces this many sweeps beside those that have been prepared.
  void expect_sweeps(std::size_t count) { program_.expect(count * grid_.nodes()); }

  [[nodiscard]] std::size_t operations() const { return program_.operations(); }

  /// Evaluates a block of nodes as formula::Program does, after adding the tables to `inputs`.
  void evaluate(std::size_t first, std::size_t count, formula::Program::Inputs& inputs,
                double* const* outputs) const;

 private:
  struct Table {
    int variable = 0;
    /// The strides are 0 along the axes that the table does not depend on.
    std::array<std::size_t, max_dimension> strides{};
    /// Empty for the coordinate along a long first axis, which is computed instead.
    std::vector<double> values;
  };

  /// A table written out so that any block of nodes finds its values side by side. Its values
  /// repeat after `period` nodes, and each holds for `run` nodes, but has at most a block of
  /// copies.
  struct Pattern {
    int variable = 0;
    std::size_t period = 1;
    std::size_t run = 1;
    std::vector<double> values;

    [[nodiscard]] const double* at(std::size_t first) const;
  };

  std::vector<formula::Expr> tabulate(const std::vector<formula::Expr>& outputs, double fields);
  void add_table(formula::Expr expression, int variable);
  bool add_pattern(const Table& table);
  void spread(std::size_t first, std::size_t count, Block* blocks) const;

  Grid grid_;
  /// The tables with a value for each node, and those that leave out some axes.
  std::vector<Table> full_;
  std::vector<Table> partial_;
  std::vector<Pattern> patterns_;
  /// The variables of fields on the grid's own nodes, with their values, which the program keeps.
  std::vector<std::pair<int, const double*>> borrowed_;
  formula::Program program_;
  formula::Program::Uniforms uniforms_;
};

}  // namespace hjsolve
