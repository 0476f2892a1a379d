#include "hjsolve/app/shipped.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"

namespace hjsolve {

std::filesystem::path shipped(const std::string& name) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path home = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  const fs::path installed = (home / HJSOLVE_DATA_FROM_PROGRAM).lexically_normal();
  for (const fs::path& data : {home / "share/hjsolve", installed}) {
    if (exists(data / name, ignored)) return data / name;
  }
  throw InputError(
      fmt::format("'{}' is not in {}. Install hjsolve again.", name, installed.string()));
}

}  // namespace hjsolve
