// Runs of arithmetic, compiled by LLVM into one vector loop each. The loops round as the block
// kernels do, so they change the speed of a formula and not one bit of its values.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "hjsolve/base/modules.h"
#include "hjsolve/formula/graph.h"
#include "hjsolve/formula/instruction.h"

namespace hjsolve::formula {

/// The other operations stay with their block kernels.
bool has_machine_code(Op op);

/// Whether a loop holds this uniform value as a number of its own. It loads all others.
bool is_embedded(const Node& uniform);

struct Loop {
  /// The most arrays that a loop touches.
  static constexpr std::size_t max_arrays = 256;

  /// It does the instructions begin, ..., end - 1.
  std::size_t begin = 0;
  std::size_t end = 0;
  /// The slots with a value per point that it reads, followed by those that it writes.
  std::vector<Slot> arrays;
  std::size_t inputs = 0;
  std::size_t lanes = 0;
  /// `count` is a positive multiple of `lanes`. Each uniform value is stored `max_lanes` times.
  void (*function)(double* const* arrays, const double* uniforms, std::size_t count) = nullptr;

  /// For any count.
  void run(double* const* pointers, const double* uniforms, std::size_t count) const;
};

struct MachineCode {
  std::vector<Loop> loops;
  /// Owns the functions.
  std::shared_ptr<void> engine;
};

/// Gives the loops their functions. An empty `processor` is this machine's.
using CompileLoops = MachineCode(std::vector<Loop> loops,
                                 const std::vector<Instruction>& instructions,
                                 const std::vector<Node>& uniform_nodes,
                                 const std::string& processor);
extern ModuleFunction<CompileLoops> compile_loops;

/// For the current instruction set. It has no loops if the system forbids making code.
MachineCode make_machine_code(const std::vector<Instruction>& instructions,
                              const std::vector<Node>& uniform_nodes);

/// What `make_machine_code` has lately made of the same instructions, whatever their constants
/// were; or no loops.
MachineCode find_machine_code(const std::vector<Instruction>& instructions,
                              const std::vector<Node>& uniform_nodes);

}  // namespace hjsolve::formula
