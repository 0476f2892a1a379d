#include "hjsolve/spaces/grid/grid_program.h"

#include <algorithm>
#include <set>

#include "hjsolve/base/parallel.h"
#include "hjsolve/formula/substitute.h"
#include "hjsolve/problem/formula.h"
#include "hjsolve/spaces/grid/grid_data.h"

namespace hjsolve {
namespace {

using formula::Expr;
using formula::Op;

constexpr formula::VariableSet positions = formula::variables(variable::position, max_dimension);
constexpr formula::VariableSet uniform = grid_slots.slots.uniform() | grid_slots.slots.free();
constexpr double allowance = 65536;
// A pattern is worth writing out if a sweep reads each of its values this often.
constexpr std::size_t least_uses = 4;

bool is_costly(Op op) {
  return !formula::has_machine_code(op) || op == Op::Sqrt || op == Op::Divide ||
         op == Op::StrongDivide || op == Op::Direction;
}

// The grid with one node along each axis that the expression does not depend on.
Grid support(const Grid& grid, Expr expression) {
  Grid result = grid;
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (!expression.depends_on(formula::variables(variable::position + axis))) {
      result = result.section(axis, 0);
    }
  }
  return result;
}

// The parts in the position alone that hold a costly operation on all of their axes.
std::set<int> worth_a_table(const formula::Graph& graph, const std::vector<int>& ids) {
  std::set<int> worthy;
  for (const int id : ids) {
    const formula::Node& node = graph[id];
    if (formula::arity(node.op) == 0 || (node.depends_on & ~positions) != 0) continue;
    bool costly = is_costly(node.op);
    for (int k = 0; k < formula::arity(node.op); ++k) {
      const int operand = node.operands[k];
      costly =
          costly || (worthy.count(operand) > 0 && graph[operand].depends_on == node.depends_on);
    }
    if (costly) worthy.insert(id);
  }
  return worthy;
}

}  // namespace

GridProgram::GridProgram(const Grid& grid, const std::vector<Expr>& outputs, double fields,
                         formula::VariableSet single)
    : grid_(grid), program_(tabulate(outputs, fields), {}, uniform, single) {}

std::vector<Expr> GridProgram::tabulate(const std::vector<Expr>& outputs, double fields) {
  formula::Graph& graph = *outputs.front().graph;
  const std::vector<int> ids = graph.reachable(outputs);
  const std::set<int> worthy = worth_a_table(graph, ids);
  double budget = fields < 0 ? 0 : fields * static_cast<double>(grid_.nodes()) + allowance;
  int next = grid_slots.tables;
  formula::Replacements tables;
  std::set<int> needed;
  for (const Expr& output : outputs) needed.insert(output.id);
  for (auto id = ids.rbegin(); id != ids.rend(); ++id) {
    if (needed.count(*id) == 0) continue;
    const Expr e{&graph, *id};
    if (e.op() == Op::Variable && e.depends_on(positions)) add_table(e, e.variable());
    if (worthy.count(*id) > 0 && next < grid_slots.tables + GridSlots::most_tables) {
      const formula::Table* const data = lattice_of_position(e);
      if (data != nullptr && data->on_lattice != nullptr && has_lattice(grid_, *data)) {
        borrowed_.emplace_back(next, data->on_lattice);
        tables.emplace(*id, graph.variable(next++));
        continue;
      }
      if (const auto size = static_cast<double>(support(grid_, e).nodes()); size <= budget) {
        budget -= size;
        add_table(e, next);
        tables.emplace(*id, graph.variable(next++));
        continue;
      }
    }
    for (int k = 0; k < formula::arity(e.op()); ++k) needed.insert(e.operand(k).id);
  }
  return formula::substitute(outputs, tables);
}

void GridProgram::add_table(Expr expression, int variable) {
  if (expression.op() == Op::Variable && variable == variable::position &&
      static_cast<double>(grid_[0].nodes()) > allowance) {
    partial_.push_back({variable, {}, {}});
    return;
  }
  const Grid own = support(grid_, expression);
  Table table{variable, {}, std::vector<double>(own.nodes())};
  for (int axis = 0; axis < own.dimension(); ++axis) {
    table.strides[axis] = own[axis].nodes() > 1 ? own.stride(axis) : 0;
  }
  if (expression.op() == Op::Variable) {
    const Axis& axis = own[variable - variable::position];
    for (std::size_t i = 0; i < own.nodes(); ++i) table.values[i] = axis.coordinate(i);
  } else {
    // A negative budget leaves only the tables of the coordinates.
    GridProgram once(own, {expression}, -1);
    once.prepare({});
    for_chunks(own.nodes(), block_size, [&](std::size_t begin, std::size_t end) {
      formula::Program::Inputs inputs;
      double* const output = &table.values[begin];
      once.evaluate(begin, end - begin, inputs, &output);
    });
  }
  if (own.nodes() == grid_.nodes()) {
    full_.push_back(std::move(table));
  } else if (!add_pattern(table)) {
    partial_.push_back(std::move(table));
  }
}

bool GridProgram::add_pattern(const Table& table) {
  Pattern pattern{table.variable, 1, 1, {}};
  for (int axis = 0; axis < grid_.dimension(); ++axis) {
    if (table.strides[axis] == 0) continue;
    if (pattern.period == 1) pattern.run = grid_.stride(axis);
    pattern.period = grid_.stride(axis + 1);
  }
  const std::size_t copies = std::min(pattern.run, block_size);
  const std::size_t size = pattern.period / pattern.run * copies + block_size;
  if (size > std::min(static_cast<std::size_t>(allowance), grid_.nodes() / least_uses))
    return false;
  for (std::size_t node = 0; pattern.values.size() < size; node += pattern.run) {
    std::size_t entry = 0;
    for (int axis = 0; axis < grid_.dimension(); ++axis)
      entry += grid_.place(node, axis) * table.strides[axis];
    pattern.values.insert(pattern.values.end(), copies, table.values[entry]);
  }
  patterns_.push_back(std::move(pattern));
  return true;
}

const double* GridProgram::Pattern::at(std::size_t first) const {
  const std::size_t phase = first % period;
  if (run <= block_size) return &values[phase];
  const std::size_t left = run - phase % run;
  return &values[(phase / run + 1) * block_size - std::min(left, block_size)];
}

void GridProgram::prepare(const formula::Program::Scalars& scalars) {
  program_.expect(grid_.nodes());
  program_.prepare(scalars, uniforms_);
}

void GridProgram::spread(std::size_t first, std::size_t count, Block* blocks) const {
  std::array<std::size_t, max_dimension> place{};
  for (int axis = 0; axis < grid_.dimension(); ++axis) place[axis] = grid_.place(first, axis);
  for (std::size_t done = 0; done < count;) {
    const std::size_t run = std::min(count - done, grid_[0].nodes() - place[0]);
    for (std::size_t t = 0; t < partial_.size(); ++t) {
      const Table& table = partial_[t];
      if (table.values.empty()) {
        for (std::size_t i = 0; i < run; ++i)
          blocks[t][done + i] = grid_[0].coordinate(place[0] + i);
        continue;
      }
      const double* from = table.values.data();
      for (int axis = 0; axis < max_dimension; ++axis) from += place[axis] * table.strides[axis];
      if (table.strides[0] == 0) {
        std::fill_n(blocks[t].data() + done, run, *from);
      } else {
        std::copy_n(from, run, blocks[t].data() + done);
      }
    }
    done += run;
    place[0] = 0;
    for (int axis = 1; axis < grid_.dimension(); ++axis) {
      if (++place[axis] < grid_[axis].nodes()) break;
      place[axis] = 0;
    }
  }
}

void GridProgram::evaluate(std::size_t first, std::size_t count, formula::Program::Inputs& inputs,
                           double* const* outputs) const {
  std::array<Block, GridSlots::most_tables + max_dimension> blocks;
  if (!partial_.empty()) spread(first, count, blocks.data());
  for (std::size_t t = 0; t < partial_.size(); ++t) inputs[partial_[t].variable] = blocks[t].data();
  for (const Table& table : full_) inputs[table.variable] = &table.values[first];
  for (const auto& [variable, values] : borrowed_) inputs[variable] = values + first;
  for (const Pattern& pattern : patterns_) inputs[pattern.variable] = pattern.at(first);
  program_.evaluate(uniforms_, first, count, inputs, outputs);
}

}  // namespace hjsolve
