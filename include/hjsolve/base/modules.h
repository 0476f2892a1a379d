// The code that needs a large library is a module, which is loaded when a run first calls it. So a
// run pays only for the libraries that it uses.
#pragma once

#include <filesystem>
#include <utility>

namespace hjsolve {

enum class Module { DealII, Llvm };

/// The folder of this library, which also holds the modules and the program that calls Gmsh.
const std::filesystem::path& module_folder();

/// Whether the module is loaded by now. Safe to call from several threads.
bool load_module(Module module);

/// Throws InputError, which says that `purpose` needs the module, and how to install its library.
void require_module(Module module, const char* purpose);

/// A function that a module provides while it is being loaded.
template <typename Signature>
class ModuleFunction {
 public:
  constexpr ModuleFunction(Module module, const char* purpose)
      : module_(module), purpose_(purpose) {}

  /// Throws InputError if the module cannot be loaded, as a call does.
  void require() const { require_module(module_, purpose_); }

  template <typename... Arguments>
  decltype(auto) operator()(Arguments&&... arguments) const {
    require();
    return function_(std::forward<Arguments>(arguments)...);
  }

  /// A module defines a static one of these for each of its functions.
  struct Provider {
    Provider(ModuleFunction& slot, Signature* function) { slot.function_ = function; }
  };

 private:
  Module module_;
  const char* purpose_;
  Signature* function_ = nullptr;
};

}  // namespace hjsolve
