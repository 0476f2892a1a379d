#include "modules/gmsh/gmsh_calls.h"

#include <gmsh.h>

namespace hjsolve {

GmshLog current_gmsh_log() {
  GmshLog log;
  gmsh::option::getString("General.Version", log.version);
  gmsh::logger::get(log.lines);
  return log;
}

// Gmsh logs some errors and throws others, as several types.
void call_gmsh(const GmshFile& file, const std::function<void()>& call) {
  bool failed = false;
  try {
    call();
  } catch (...) {
    failed = true;
  }
  current_gmsh_log().require_no_error(file, failed);
}

}  // namespace hjsolve
