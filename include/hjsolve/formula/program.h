// Expressions compiled for repeated evaluation on a fixed set of points.
#pragma once

#include <array>
#include <vector>

#include "hjsolve/base/types.h"
#include "hjsolve/formula/graph.h"
#include "hjsolve/formula/kernels.h"
#include "hjsolve/formula/machine_code.h"

namespace hjsolve::formula {

/// Each variable is of one of three kinds, and each node is computed as rarely as they allow:
/// - fixed, such as x: known per point from the start. What depends on these alone is computed
///   once, by the constructor;
/// - uniform, such as t: the same at all points. What depends on these alone is computed by
///   `prepare`;
/// - varying, such as p: given per point with each block.
class Program {
 public:
  /// The value of each uniform variable.
  using Scalars = std::array<double, max_variables>;
  /// For each varying variable, its values on the block.
  using Inputs = std::array<const double*, max_variables>;
  /// What `prepare` computes.
  using Uniforms = std::vector<std::array<double, max_lanes>>;

  /// Variable v is fixed if v < fixed.size(), and `fixed[v]` is then its value at each point.
  /// The varying variables in `single` are given as floats, and the arithmetic that depends on them
  /// is done in single precision.
  Program(const std::vector<Expr>& outputs, const Coordinates& fixed, VariableSet uniform,
          VariableSet single = 0);

  /// What `Inputs` holds for an array of either type.
  static const double* input(const double* values) { return values; }
  static const double* input(const float* values) {
    return reinterpret_cast<const double*>(values);
  }

  void prepare(const Scalars& scalars, Uniforms& uniforms) const;

  /// Announces evaluations at this many more points. Once the total repays the time to compile,
  /// the arithmetic runs as machine code.
  void expect(std::size_t points);
  [[nodiscard]] bool is_compiled() const { return !machine_code_.loops.empty(); }

  /// Writes output k at points first, ..., first + count - 1 to `outputs[k]`.
  /// `count` is at most `block_size`. Safe to call from several threads.
  void evaluate(const Uniforms& uniforms, std::size_t first, std::size_t count,
                const Inputs& inputs, double* const* outputs) const;

  /// The number of operations that `evaluate` does per point.
  [[nodiscard]] std::size_t operations() const { return instructions_.size(); }

 private:
  class Compiler;

  void store(const std::vector<Expr>& expressions, const Coordinates& fixed);

  /// The uniform nodes, with operands renumbered to positions in this list.
  std::vector<Node> uniform_nodes_;
  std::vector<std::vector<double>> stored_;
  std::vector<Instruction> instructions_;
  /// That of each Lookup among the instructions in turn, and all of the graph's.
  std::vector<const Table*> looked_up_;
  std::vector<std::shared_ptr<const Table>> tables_;
  int registers_ = 0;
  std::size_t expected_ = 0;
  MachineCode machine_code_;
};

}  // namespace hjsolve::formula
