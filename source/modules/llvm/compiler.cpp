#include <llvm-c/Core.h>
#include <llvm-c/LLJIT.h>
#include <llvm-c/Target.h>

#include "modules/llvm/loop_emitter.h"

namespace hjsolve::formula {
namespace {

bool failed(LLVMErrorRef error) {
  if (error == nullptr) return false;
  LLVMConsumeError(error);
  return true;
}

std::string name_of(const Loop& loop) { return "loop" + std::to_string(loop.begin); }

void choose_processor(LLVMContextRef context, LLVMValueRef function, const std::string& processor) {
  if (processor.empty()) return;
  for (const auto& [key, value] :
       {std::pair<std::string, std::string>("target-cpu", processor), {"target-features", ""}}) {
    LLVMAddAttributeAtIndex(
        function, LLVMAttributeFunctionIndex,
        LLVMCreateStringAttribute(context, key.data(), key.size(), value.data(), value.size()));
  }
}

MachineCode compile(std::vector<Loop> loops, const std::vector<Instruction>& instructions,
                    const std::vector<Node>& uniform_nodes, const std::string& processor) {
  static const bool ready =
      LLVMInitializeNativeTarget() == 0 && LLVMInitializeNativeAsmPrinter() == 0;
  LLVMOrcLLJITRef engine = nullptr;
  if (!ready || failed(LLVMOrcCreateLLJIT(&engine, nullptr))) return {};
  MachineCode code{std::move(loops),
                   {engine, [](LLVMOrcLLJITRef done) { failed(LLVMOrcDisposeLLJIT(done)); }}};

  LLVMOrcThreadSafeContextRef shared = LLVMOrcCreateNewThreadSafeContext();
  LLVMContextRef context = LLVMOrcThreadSafeContextGetContext(shared);
  LLVMModuleRef module = LLVMModuleCreateWithNameInContext("formula", context);
  for (const Loop& loop : code.loops) {
    choose_processor(context,
                     emit_loop(module, name_of(loop).c_str(), loop, instructions, uniform_nodes),
                     processor);
  }
  const bool added =
      !failed(LLVMOrcLLJITAddLLVMIRModule(engine, LLVMOrcLLJITGetMainJITDylib(engine),
                                          LLVMOrcCreateNewThreadSafeModule(module, shared)));
  LLVMOrcDisposeThreadSafeContext(shared);
  for (Loop& loop : code.loops) {
    LLVMOrcExecutorAddress address = 0;
    if (!added || failed(LLVMOrcLLJITLookup(engine, &address, name_of(loop).c_str()))) return {};
    // NOLINTNEXTLINE(performance-no-int-to-ptr): LLVM gives addresses as integers.
    loop.function = reinterpret_cast<decltype(loop.function)>(address);
  }
  return code;
}

const decltype(compile_loops)::Provider compiler_provider(compile_loops, compile);

}  // namespace
}  // namespace hjsolve::formula
