#include "hjsolve/base/modules.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <optional>
#include <string>

#include "hjsolve/base/error.h"

namespace hjsolve {
namespace {

std::filesystem::path folder_of_this_library() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&folder_of_this_library), &library);
  std::error_code ignored;
  return std::filesystem::weakly_canonical(library.dli_fname, ignored).parent_path();
}

// The loader may know the library by a relative path, which a change of directory would spoil.
const std::filesystem::path library_folder = folder_of_this_library();

// Returns the loader's complaint, if it has one. The module's symbols stay out of the process's
// own scope, where they could displace those of other libraries.
std::optional<std::string> open_module(const char* file) {
  if (dlopen((library_folder / file).c_str(), RTLD_LAZY | RTLD_LOCAL) != nullptr) return {};
  return dlerror();
}

const std::optional<std::string>& failure_to_load(Module module) {
  if (module == Module::Llvm) {
    static const std::optional<std::string> failure = open_module("libhjsolve_llvm.so");
    return failure;
  }
  static const std::optional<std::string> failure = open_module("libhjsolve_deal_ii.so");
  return failure;
}

}  // namespace

const std::filesystem::path& module_folder() { return library_folder; }

bool load_module(Module module) { return !failure_to_load(module); }

void require_module(Module module, const char* purpose) {
  if (load_module(module)) return;
  const bool is_llvm = module == Module::Llvm;
  throw InputError(fmt::format(
      "{} needs {}, which cannot be loaded ({}). {}", purpose, is_llvm ? "LLVM" : "deal.II",
      *failure_to_load(module),
      is_llvm ? "Install hjsolve again."
              : "On Debian 12, run 'sudo apt install libdeal.ii-9.4.1', and start anew."));
}

}  // namespace hjsolve
