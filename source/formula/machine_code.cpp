#include "hjsolve/formula/machine_code.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <list>
#include <mutex>
#include <set>
#include <string>

#include "hjsolve/base/instruction_set.h"
#include "hjsolve/formula/kernels.h"

namespace hjsolve::formula {
namespace {

// LLVM's time grows faster than the length of a loop.
constexpr std::size_t longest_loop = 1000;
// Vectors per turn of a loop. One alone leaves the processor waiting for its own results.
constexpr std::size_t interleaved = 2;
// A run and its companions on other cells share this many programs at most.
constexpr std::size_t most_kept = 16;

struct Target {
  /// Empty for this machine's.
  std::string processor;
  std::size_t lanes = 2;
};

Target current_target() {
  const std::string name = current_instruction_set();
  if (name == "AVX3" || name == "AVX3_DL") return {"x86-64-v4", 8};
  if (name == "AVX2") return {"x86-64-v3", 4};
#ifdef __x86_64__
  return {name == "SSE4" ? "x86-64-v2" : "x86-64", 2};
#else
  return {};
#endif
}

bool is_read_later(Slot slot, const std::vector<Instruction>& instructions, std::size_t from) {
  for (std::size_t i = from; i < instructions.size(); ++i) {
    const auto& [op, operands, result, is_single] = instructions[i];
    if (std::find(operands.begin(), operands.end(), slot) != operands.end()) return true;
    if (result == slot) return false;
  }
  return false;
}

Loop loop_from(const std::vector<Instruction>& instructions, std::size_t begin) {
  std::set<Slot> read;
  std::set<Slot> written;
  std::size_t end = begin;
  for (; end < std::min(instructions.size(), begin + longest_loop); ++end) {
    const auto& [op, operands, result, is_single] = instructions[end];
    if (!has_machine_code(op) || read.size() + written.size() + 4 > Loop::max_arrays) break;
    for (const Slot operand : operands) {
      if (operand.place != Place::Uniform && written.count(operand) == 0) read.insert(operand);
    }
    written.insert(result);
  }
  Loop loop{begin, end, {read.begin(), read.end()}, read.size()};
  for (const Slot slot : written) {
    if (slot.place == Place::Output || is_read_later(slot, instructions, end)) {
      loop.arrays.push_back(slot);
    }
  }
  return loop;
}

// Copies the values from `first` up to `count`, and repeats the last.
template <typename Value>
void fill_tail(const void* values, std::size_t first, std::size_t count, std::size_t lanes,
               void* tail) {
  for (std::size_t j = 0; j < lanes; ++j) {
    std::memcpy(static_cast<Value*>(tail) + j,
                static_cast<const Value*>(values) + std::min(first + j, count - 1), sizeof(Value));
  }
}

MachineCode machine_code_of(const std::vector<Instruction>& instructions,
                            const std::vector<Node>& uniform_nodes) {
  const Target target = current_target();
  std::vector<Loop> loops;
  for (std::size_t next = 0; next < instructions.size();) {
    Loop loop = loop_from(instructions, next);
    next = std::max(loop.end, next + 1);
    if (loop.end - loop.begin < 2) continue;
    loop.lanes = interleaved * target.lanes;
    loops.push_back(loop);
  }
  if (loops.empty() || !load_module(Module::Llvm)) return {};
  return compile_loops(std::move(loops), instructions, uniform_nodes, target.processor);
}

// All that the loops depend on.
using Signature = std::vector<int>;

Signature signature_of(const std::vector<Instruction>& instructions,
                       const std::vector<Node>& uniform_nodes) {
  const std::string instruction_set = current_instruction_set();
  Signature signature(instruction_set.begin(), instruction_set.end());
  const auto add = [&](Slot slot) {
    const bool is_number = slot.place == Place::Uniform && is_embedded(uniform_nodes[slot.index]);
    signature.push_back(is_number ? -1 : static_cast<int>(slot.place));
    signature.push_back(is_number ? static_cast<int>(uniform_nodes[slot.index].value) : slot.index);
  };
  for (const auto& [op, operands, result, is_single] : instructions) {
    signature.push_back(2 * static_cast<int>(op) + (is_single ? 1 : 0));
    std::for_each(operands.begin(), operands.end(), add);
    add(result);
  }
  return signature;
}

class KeptCode {
 public:
  MachineCode find(const Signature& signature) {
    const std::lock_guard lock(mutex_);
    for (const auto& [known, code] : entries_) {
      if (known == signature) return code;
    }
    return {};
  }

  void add(Signature signature, const MachineCode& code) {
    const std::lock_guard lock(mutex_);
    entries_.emplace_front(std::move(signature), code);
    if (entries_.size() > most_kept) entries_.pop_back();
  }

 private:
  std::mutex mutex_;
  std::list<std::pair<Signature, MachineCode>> entries_;
};

// It is never destroyed, since LLVM may have shut down by then.
KeptCode& kept_code() {
  static auto* const kept = new KeptCode;
  return *kept;
}

}  // namespace

ModuleFunction<CompileLoops> compile_loops{Module::Llvm, "machine code"};

bool is_embedded(const Node& uniform) {
  return uniform.op == Op::Constant &&
         (std::abs(uniform.value) == 1 || (uniform.value == 0 && !std::signbit(uniform.value)));
}

bool has_machine_code(Op op) {
  if (op == Op::Floor || op == Op::Ceil || op == Op::Pow || op == Op::Atan2 || op == Op::Lookup)
    return false;
  return op <= Op::Sqrt || op >= Op::Add;
}

void Loop::run(double* const* pointers, const double* uniforms, std::size_t count) const {
  const std::size_t whole = count - count % lanes;
  if (whole > 0) function(pointers, uniforms, whole);
  if (whole == count) return;
  std::array<std::array<double, interleaved * max_lanes>, max_arrays> tails;
  std::array<double*, max_arrays> tail_pointers;
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    tail_pointers[k] = tails[k].data();
    if (k >= inputs) continue;
    if (arrays[k].place == Place::SingleInput) {
      fill_tail<float>(pointers[k], whole, count, lanes, tails[k].data());
    } else {
      fill_tail<double>(pointers[k], whole, count, lanes, tails[k].data());
    }
  }
  function(tail_pointers.data(), uniforms, lanes);
  for (std::size_t k = inputs; k < arrays.size(); ++k) {
    std::copy_n(tails[k].begin(), count - whole, pointers[k] + whole);
  }
}

MachineCode find_machine_code(const std::vector<Instruction>& instructions,
                              const std::vector<Node>& uniform_nodes) {
  return kept_code().find(signature_of(instructions, uniform_nodes));
}

MachineCode make_machine_code(const std::vector<Instruction>& instructions,
                              const std::vector<Node>& uniform_nodes) {
  Signature signature = signature_of(instructions, uniform_nodes);
  MachineCode code = kept_code().find(signature);
  if (code.engine) return code;
  code = machine_code_of(instructions, uniform_nodes);
  kept_code().add(std::move(signature), code);
  return code;
}

}  // namespace hjsolve::formula
