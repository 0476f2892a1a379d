// Calls of the Gmsh library, and what it logs of them.
#pragma once

#include <functional>

#include "hjsolve/io/gmsh/gmsh_log.h"

namespace hjsolve {

GmshLog current_gmsh_log();

/// Runs a call of the library, and turns any error into an InputError.
void call_gmsh(const GmshFile& file, const std::function<void()>& call);

}  // namespace hjsolve
