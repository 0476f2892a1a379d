#include "hjsolve/formula/program.h"

#include <map>

#include <algorithm>
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/round_to_floats.h"
#include "hjsolve/formula/envelope.h"

namespace hjsolve::formula {

namespace {

// Compiling an operation takes about as long as interpreting it on this many points.
constexpr std::size_t points_to_repay = 250'000;
// A program of this many operations is a scheme, which a run on other cells may have compiled.
constexpr std::size_t least_shared_length = 100;

void look_up(const Table& table, const std::array<Operand, 3>& operands, std::size_t count,
             double* result) {
  const auto& [a, b, c] = operands;
  for (std::size_t i = 0; i < count; ++i)
    result[i] = table.at(
        {a.values[i & a.index_mask], b.values[i & b.index_mask], c.values[i & c.index_mask]});
}

// A double has more than twice the digits of a float, so rounding twice gives the bits that
// arithmetic on floats would.
void apply_in_single(Op op, std::array<Operand, 3> operands, std::size_t count, double* result) {
  std::array<Block, 3> rounded;
  for (int k = 0; k < arity(op); ++k) {
    round_to_floats(operands[k].values, operands[k].index_mask == 0 ? max_lanes : count,
                    rounded[k].data());
    operands[k].values = rounded[k].data();
  }
  apply_to_block(op, operands, count, result);
  round_to_floats(result, count, result);
}

// Operands first, with the arithmetic in as few runs as the other operations allow.
std::vector<int> schedule(const Graph& graph, const std::vector<Expr>& outputs) {
  std::vector<int> order = graph.reachable(outputs);
  // Arithmetic has the even rounds.
  std::map<int, int> round;
  for (const int id : order) {
    const Node& node = graph[id];
    int earliest = 0;
    for (int k = 0; k < arity(node.op); ++k) earliest = std::max(earliest, round[node.operands[k]]);
    round[id] = earliest + ((earliest % 2 == 0) == has_machine_code(node.op) ? 0 : 1);
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return round[a] < round[b]; });
  return order;
}

}  // namespace

// Gives each node a place, and reuses a register once its last reader has run.
class Program::Compiler {
 public:
  Compiler(Program& program, Graph& graph, VariableSet fixed, VariableSet uniform,
           VariableSet single)
      : program_(program), graph_(graph), fixed_(fixed), uniform_(uniform), single_(single) {}

  void compile(const std::vector<Expr>& outputs) {
    const std::vector<int> order = schedule(graph_, outputs);
    for (const int id : order) {
      for (int k = 0; k < arity(graph_[id].op); ++k) last_reader_[graph_[id].operands[k]] = id;
    }
    std::map<int, int> output_of;
    for (std::size_t k = 0; k < outputs.size(); ++k) output_of[outputs[k].id] = static_cast<int>(k);
    for (const int id : order) {
      const Node& node = graph_[id];
      if ((node.depends_on & ~uniform_) == 0) {
        add_uniform(id);
      } else if ((node.depends_on & ~fixed_) == 0) {
        continue;
      } else if (node.op == Op::Variable) {
        if (!is_single(node)) slots_[id] = {Place::Input, static_cast<int>(node.value)};
      } else {
        const auto output = output_of.find(id);
        emit(id, output == output_of.end() ? new_register() : Slot{Place::Output, output->second});
      }
    }
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      const Slot from = slot(outputs[k].id);
      const Slot to{Place::Output, static_cast<int>(k)};
      if (from == to) continue;
      // Limited passes its first operand through: a copy.
      program_.instructions_.push_back({Op::Limited, {from, from, from}, to});
    }
  }

  [[nodiscard]] const std::vector<Expr>& to_store() const { return to_store_; }

 private:
  void add_uniform(int id) {
    Node node = graph_[id];
    for (int k = 0; k < arity(node.op); ++k) node.operands[k] = slots_.at(node.operands[k]).index;
    slots_[id] = {Place::Uniform, static_cast<int>(program_.uniform_nodes_.size())};
    program_.uniform_nodes_.push_back(node);
  }

  // A node without a place depends on fixed variables alone, and is stored on first use. Or it
  // is a single input, which is copied then.
  Slot slot(int id) {
    if (slots_.count(id) == 0 && is_single(graph_[id])) {
      const Slot from{Place::SingleInput, static_cast<int>(graph_[id].value)};
      slots_[id] = {Place::Register, program_.registers_++};
      program_.instructions_.push_back({Op::Limited, {from, from, from}, slots_[id], true});
    }
    const Slot next{Place::Stored, static_cast<int>(to_store_.size())};
    const auto [entry, added] = slots_.try_emplace(id, next);
    if (added) to_store_.push_back({&graph_, id});
    return entry->second;
  }

  Slot new_register() {
    if (free_.empty()) return {Place::Register, program_.registers_++};
    const Slot reused{Place::Register, free_.back()};
    free_.pop_back();
    return reused;
  }

  // Direction is several operations, and would round in between.
  [[nodiscard]] bool is_single(const Node& node) const {
    return (node.depends_on & single_) != 0 && has_machine_code(node.op) &&
           node.op != Op::Direction;
  }

  void emit(int id, Slot result) {
    const Node& node = graph_[id];
    Instruction instruction{node.op, {}, result, is_single(node)};
    instruction.operands.fill(slot(node.operands[0]));
    for (int k = 0; k < arity(node.op); ++k) {
      const Slot operand = instruction.operands[k] = slot(node.operands[k]);
      int& reader = last_reader_[node.operands[k]];
      if (operand.place == Place::Register && reader == id) {
        free_.push_back(operand.index);
        reader = -1;
      }
    }
    program_.instructions_.push_back(instruction);
    if (node.op == Op::Lookup) program_.looked_up_.push_back(&graph_.table_of(node));
    slots_[id] = result;
  }

  Program& program_;
  Graph& graph_;
  VariableSet fixed_;
  VariableSet uniform_;
  VariableSet single_;
  std::map<int, Slot> slots_;
  std::map<int, int> last_reader_;
  std::vector<int> free_;
  std::vector<Expr> to_store_;
};

Program::Program(const std::vector<Expr>& outputs, const Coordinates& fixed, VariableSet uniform,
                 VariableSet single)
    : tables_(outputs.front().graph->tables()) {
  Compiler compiler(*this, *outputs.front().graph, variables(0, static_cast<int>(fixed.size())),
                    uniform, single);
  compiler.compile(without_marks(outputs));
  if (!compiler.to_store().empty()) store(compiler.to_store(), fixed);
}

void Program::store(const std::vector<Expr>& expressions, const Coordinates& fixed) {
  const Program once(expressions, {}, 0);
  Uniforms constants;
  once.prepare({}, constants);
  const std::size_t points = fixed.front().size();
  stored_.assign(expressions.size(), std::vector<double>(points));
  for_chunks(points, block_size, [&](std::size_t begin, std::size_t end) {
    Inputs inputs{};
    for (std::size_t v = 0; v < fixed.size(); ++v) inputs[v] = &fixed[v][begin];
    std::vector<double*> results;
    for (auto& values : stored_) results.push_back(&values[begin]);
    once.evaluate(constants, 0, end - begin, inputs, results.data());
  });
}

void Program::prepare(const Scalars& scalars, Uniforms& uniforms) const {
  uniforms.resize(uniform_nodes_.size());
  for (std::size_t i = 0; i < uniform_nodes_.size(); ++i) {
    const Node& node = uniform_nodes_[i];
    const auto [a, b, c] = node.operands;
    if (node.op == Op::Constant) {
      uniforms[i].fill(node.value);
    } else if (node.op == Op::Variable) {
      uniforms[i].fill(scalars[static_cast<std::size_t>(node.value)]);
    } else if (node.op == Op::Lookup) {
      uniforms[i].fill(tables_[static_cast<std::size_t>(node.value)]->at(
          {uniforms[a][0], uniforms[b][0], uniforms[c][0]}));
    } else {
      uniforms[i].fill(apply(node.op, uniforms[a][0], uniforms[b][0], uniforms[c][0]));
    }
  }
}

void Program::expect(std::size_t points) {
  if (expected_ >= points_to_repay) return;
  if (expected_ == 0 && instructions_.size() >= least_shared_length)
    machine_code_ = find_machine_code(instructions_, uniform_nodes_);
  expected_ += is_compiled() ? points_to_repay : points;
  if (expected_ >= points_to_repay && !is_compiled())
    machine_code_ = make_machine_code(instructions_, uniform_nodes_);
}

void Program::evaluate(const Uniforms& uniforms, std::size_t first, std::size_t count,
                       const Inputs& inputs, double* const* outputs) const {
  thread_local std::vector<Block> workspace;
  if (static_cast<int>(workspace.size()) < registers_) workspace.resize(registers_);
  Block* const registers = workspace.data();

  const auto writable = [&](Slot slot) {
    return slot.place == Place::Output ? outputs[slot.index] : registers[slot.index].data();
  };
  const auto readable = [&](Slot slot) -> Operand {
    constexpr std::size_t per_point = ~std::size_t{0};
    switch (slot.place) {
      case Place::Uniform: return {uniforms[slot.index].data(), 0};
      case Place::Stored: return {&stored_[slot.index][first], per_point};
      case Place::Input:
      case Place::SingleInput: return {inputs[slot.index], per_point};
      default: return {writable(slot), per_point};
    }
  };
  auto loop = machine_code_.loops.begin();
  auto table = looked_up_.begin();
  for (std::size_t i = 0; i < instructions_.size();) {
    if (loop != machine_code_.loops.end() && loop->begin == i) {
      std::array<double*, Loop::max_arrays> arrays;
      for (std::size_t k = 0; k < loop->arrays.size(); ++k) {
        // A loop writes only to registers and outputs.
        arrays[k] = const_cast<double*>(readable(loop->arrays[k]).values);
      }
      loop->run(arrays.data(), uniforms.empty() ? nullptr : uniforms.front().data(), count);
      i = loop++->end;
    } else {
      const auto& [op, operands, result, is_single] = instructions_[i++];
      const std::array values{readable(operands[0]), readable(operands[1]), readable(operands[2])};
      if (op == Op::Lookup) {
        look_up(**table++, values, count, writable(result));
      } else if (operands[0].place == Place::SingleInput) {
        std::copy_n(reinterpret_cast<const float*>(values[0].values), count, writable(result));
      } else if (is_single) {
        apply_in_single(op, values, count, writable(result));
      } else {
        apply_to_block(op, values, count, writable(result));
      }
    }
  }
}

}  // namespace hjsolve::formula
