#include "modules/llvm/loop_emitter.h"

#include <llvm-c/Core.h>

#include <cmath>
#include <map>
#include <stdexcept>
#include <string_view>

#include "hjsolve/formula/kernels.h"

namespace hjsolve::formula {
namespace {

using Value = LLVMValueRef;

// The operations of kernels.cpp, on one vector.
class Arithmetic {
 public:
  Arithmetic(LLVMModuleRef module, LLVMBuilderRef builder, LLVMTypeRef vector)
      : module_(module), builder_(builder), vector_(vector) {}

  [[nodiscard]] Value number(double value) const {
    std::vector<Value> lanes(LLVMGetVectorSize(vector_),
                             LLVMConstReal(LLVMGetElementType(vector_), value));
    return LLVMConstVector(lanes.data(), lanes.size());
  }

  Value apply(Op op, Value a, Value b, Value c) {
    switch (op) {
      case Op::Negate: return LLVMBuildFNeg(builder_, a, "");
      case Op::Abs: return intrinsic("llvm.fabs", {a});
      case Op::Sign:
        return apply(Op::Subtract, indicator(LLVMRealOLT, number(0), a),
                     indicator(LLVMRealOLT, a, number(0)), c);
      case Op::Square: return LLVMBuildFMul(builder_, a, a, "");
      case Op::Sqrt: return intrinsic("llvm.sqrt", {a});
      case Op::Add: return LLVMBuildFAdd(builder_, a, b, "");
      case Op::Subtract: return LLVMBuildFSub(builder_, a, b, "");
      case Op::Multiply: return LLVMBuildFMul(builder_, a, b, "");
      case Op::Divide: return divide(a, b);
      case Op::Min: return choose(compare(LLVMRealOLT, b, a), b, a);
      case Op::Max: return choose(compare(LLVMRealOLT, a, b), b, a);
      case Op::Less: return indicator(LLVMRealOLT, a, b);
      case Op::LessEqual: return indicator(LLVMRealOLE, a, b);
      case Op::Equal: return indicator(LLVMRealOEQ, a, b);
      case Op::StrongMultiply: return unless_zero(a, unless_zero(b, apply(Op::Multiply, a, b, c)));
      case Op::StrongDivide: return unless_zero(a, divide(a, b));
      case Op::Direction: {
        const Value squared = apply(Op::Add, number(1), divide(divide(b, a), a), c);
        const Value size = divide(number(1), intrinsic("llvm.sqrt", {squared}));
        return unless_zero(a, intrinsic("llvm.copysign", {size, a}));
      }
      case Op::Limited: return a;
      case Op::Select: return choose(is_true(a), b, c);
      default: throw std::logic_error("this operation has no machine code");
    }
  }

  Value indicator(Value mask) {
    const Value result = choose(mask, number(1), number(0));
    masks_[result] = mask;
    return result;
  }

  /// Null unless the value is an indicator.
  [[nodiscard]] Value mask_of(Value value) const {
    const auto found = masks_.find(value);
    return found != masks_.end() ? found->second : nullptr;
  }

 private:
  Value divide(Value a, Value b) { return LLVMBuildFDiv(builder_, a, b, ""); }
  Value choose(Value mask, Value a, Value b) { return LLVMBuildSelect(builder_, mask, a, b, ""); }
  Value unless_zero(Value a, Value value) { return choose(is_true(a), value, number(0)); }
  Value compare(LLVMRealPredicate test, Value a, Value b) {
    return LLVMBuildFCmp(builder_, test, a, b, "");
  }

  Value indicator(LLVMRealPredicate test, Value a, Value b) {
    return indicator(compare(test, a, b));
  }

  Value is_true(Value a) {
    const Value mask = mask_of(a);
    return mask != nullptr ? mask : compare(LLVMRealUNE, a, number(0));
  }

  Value intrinsic(std::string_view name, std::vector<Value> arguments) {
    const unsigned id = LLVMLookupIntrinsicID(name.data(), name.size());
    const Value function = LLVMGetIntrinsicDeclaration(module_, id, &vector_, 1);
    return LLVMBuildCall2(builder_, LLVMGlobalGetValueType(function), function, arguments.data(),
                          arguments.size(), "");
  }

  LLVMModuleRef module_;
  LLVMBuilderRef builder_;
  LLVMTypeRef vector_;
  /// The comparison behind each value that is 1 or 0.
  std::map<Value, Value> masks_;
};

class Emitter {
 public:
  Emitter(LLVMModuleRef module, const Loop& loop, const std::vector<Node>& uniform_nodes)
      : loop_(loop),
        uniform_nodes_(uniform_nodes),
        module_(module),
        context_(LLVMGetModuleContext(module)),
        builder_(LLVMCreateBuilderInContext(context_)),
        real_(LLVMDoubleTypeInContext(context_)),
        integer_(LLVMIntTypeInContext(context_, 8 * sizeof(std::size_t))),
        vector_(LLVMVectorType(real_, loop.lanes)),
        single_vector_(LLVMVectorType(LLVMFloatTypeInContext(context_), loop.lanes)),
        arithmetic_(module, builder_, vector_),
        single_arithmetic_(module, builder_, single_vector_) {}
  ~Emitter() { LLVMDisposeBuilder(builder_); }
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;

  Value emit(const char* name, const std::vector<Instruction>& instructions) {
    LLVMTypeRef array = LLVMPointerType(real_, 0);
    std::array<LLVMTypeRef, 3> parameters{LLVMPointerType(array, 0), array, integer_};
    const Value function = LLVMAddFunction(
        module_, name, LLVMFunctionType(LLVMVoidTypeInContext(context_), parameters.data(), 3, 0));
    std::array<LLVMBasicBlockRef, 3> blocks{};
    for (auto& block : blocks) block = LLVMAppendBasicBlockInContext(context_, function, "");
    const auto [entry, body, exit] = blocks;

    LLVMPositionBuilderAtEnd(builder_, entry);
    for (std::size_t k = 0; k < loop_.arrays.size(); ++k) {
      Value position = integer(k);
      const Value place =
          LLVMBuildGEP2(builder_, array, LLVMGetParam(function, 0), &position, 1, "");
      (k < loop_.inputs ? sources_ : targets_)[loop_.arrays[k]] =
          LLVMBuildLoad2(builder_, array, place, "");
    }
    load_uniforms(LLVMGetParam(function, 1), instructions);
    LLVMBuildBr(builder_, body);

    LLVMPositionBuilderAtEnd(builder_, body);
    point_ = LLVMBuildPhi(builder_, integer_, "");
    emit_body(instructions);
    const Value next = LLVMBuildAdd(builder_, point_, integer(loop_.lanes), "");
    std::array<Value, 2> points{integer(0), next};
    LLVMAddIncoming(point_, points.data(), blocks.data(), 2);
    const Value more = LLVMBuildICmp(builder_, LLVMIntULT, next, LLVMGetParam(function, 2), "");
    LLVMBuildCondBr(builder_, more, body, exit);

    LLVMPositionBuilderAtEnd(builder_, exit);
    LLVMBuildRetVoid(builder_);
    return function;
  }

 private:
  void load_uniforms(Value uniforms, const std::vector<Instruction>& instructions) {
    for (std::size_t i = loop_.begin; i < loop_.end; ++i) {
      for (const Slot slot : instructions[i].operands) {
        if (slot.place != Place::Uniform) continue;
        const Node& node = uniform_nodes_[slot.index];
        if (held_.count(slot) == 0) {
          held_[slot] = is_embedded(node) ? arithmetic_.number(node.value)
                                          : broadcast(uniforms, slot.index * max_lanes);
        }
        read(slot, instructions[i].is_single);
      }
    }
  }

  void emit_body(const std::vector<Instruction>& instructions) {
    std::map<Slot, std::size_t> last_write;
    for (std::size_t i = loop_.begin; i < loop_.end; ++i) last_write[instructions[i].result] = i;
    for (std::size_t i = loop_.begin; i < loop_.end; ++i) {
      const auto& [op, operands, result, is_single] = instructions[i];
      const std::array values{read(operands[0], is_single), read(operands[1], is_single),
                              read(operands[2], is_single)};
      held_[result] =
          (is_single ? single_arithmetic_ : arithmetic_).apply(op, values[0], values[1], values[2]);
      if (last_write[result] != i || targets_.count(result) == 0) continue;
      const Value value = read(result, false);
      LLVMSetAlignment(LLVMBuildStore(builder_, value, address(targets_[result], vector_)),
                       sizeof(double));
    }
  }

  Value read(Slot slot, bool in_single) {
    Value& value = held_[slot];
    if (value == nullptr) {
      LLVMTypeRef stored = slot.place == Place::SingleInput ? single_vector_ : vector_;
      value = LLVMBuildLoad2(builder_, stored, address(sources_.at(slot), stored), "");
      LLVMSetAlignment(value, sizeof(float));
    }
    LLVMTypeRef wanted = in_single ? single_vector_ : vector_;
    if (LLVMTypeOf(value) == wanted) return value;
    Value& other = converted_[value];
    if (other != nullptr) return other;
    Arithmetic& to = in_single ? single_arithmetic_ : arithmetic_;
    const Value mask = (in_single ? arithmetic_ : single_arithmetic_).mask_of(value);
    other = mask != nullptr ? to.indicator(mask) : LLVMBuildFPCast(builder_, value, wanted, "");
    return other;
  }

  Value broadcast(Value uniforms, std::size_t place) {
    Value offset = integer(place);
    const Value scalar = LLVMBuildLoad2(
        builder_, real_, LLVMBuildGEP2(builder_, real_, uniforms, &offset, 1, ""), "");
    const Value first =
        LLVMBuildInsertElement(builder_, LLVMGetUndef(vector_), scalar, integer(0), "");
    const Value zeros =
        LLVMConstNull(LLVMVectorType(LLVMInt32TypeInContext(context_), loop_.lanes));
    return LLVMBuildShuffleVector(builder_, first, first, zeros, "");
  }

  // That of the present point.
  Value address(Value array, LLVMTypeRef vector) {
    LLVMTypeRef element = LLVMGetElementType(vector);
    const Value first = LLVMBuildBitCast(builder_, array, LLVMPointerType(element, 0), "");
    return LLVMBuildBitCast(builder_, LLVMBuildGEP2(builder_, element, first, &point_, 1, ""),
                            LLVMPointerType(vector, 0), "");
  }

  [[nodiscard]] Value integer(std::size_t value) const { return LLVMConstInt(integer_, value, 0); }

  const Loop& loop_;
  const std::vector<Node>& uniform_nodes_;
  LLVMModuleRef module_;
  LLVMContextRef context_;
  LLVMBuilderRef builder_;
  LLVMTypeRef real_;
  LLVMTypeRef integer_;
  LLVMTypeRef vector_;
  LLVMTypeRef single_vector_;
  Arithmetic arithmetic_;
  Arithmetic single_arithmetic_;
  Value point_ = nullptr;
  std::map<Slot, Value> sources_;
  std::map<Slot, Value> targets_;
  std::map<Slot, Value> held_;
  /// Each value in the other precision.
  std::map<Value, Value> converted_;
};

}  // namespace

LLVMValueRef emit_loop(LLVMModuleRef module, const char* name, const Loop& loop,
                       const std::vector<Instruction>& instructions,
                       const std::vector<Node>& uniform_nodes) {
  return Emitter(module, loop, uniform_nodes).emit(name, instructions);
}

}  // namespace hjsolve::formula
