// Writes one vector loop in LLVM's intermediate form.
#pragma once

#include <llvm-c/Types.h>

#include <vector>

#include "hjsolve/formula/machine_code.h"

namespace hjsolve::formula {

/// Adds `loop` to the module, as a function of this name.
LLVMValueRef emit_loop(LLVMModuleRef module, const char* name, const Loop& loop,
                       const std::vector<Instruction>& instructions,
                       const std::vector<Node>& uniform_nodes);

}  // namespace hjsolve::formula
