#include "binding.h"
#include "hjsolve/base/version.h"
#include "hjsolve/formula/parser.h"
#include "hjsolve/parameters/key_names.h"
#include "hjsolve/run/all_keys.h"

namespace hjsolve::python {
namespace {

void raise_as(const char* type, const std::string& message) {
  PyErr_SetObject(nb::module_::import_("hjsolve.errors").attr(type).ptr(),
                  text_object(message).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as("InputError", error.what());
  } catch (const RunError& error) {
    raise_as("RunError", error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    raise_as("RunError", error.what());
  } catch (const std::bad_alloc&) {
    raise_as("RunError", out_of_memory);
  }
}

std::string key_path(const std::string& section, const std::string& name) {
  const Keys keys = all_keys();
  return find_key(section.empty() ? "" : find_section(section, keys), name, keys);
}

}  // namespace
}  // namespace hjsolve::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): nanobind's macro declares the parameter.
NB_MODULE(_core, module) {
  using namespace hjsolve::python;
  // A notebook's variables outlive the interpreter's last collection, which is no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = hjsolve::version();
  module.attr("max_formula_length") = hjsolve::formula::max_formula_length;
  module.def("key_path", key_path);
  bind_mesh(module);
  bind_settings(module);
  bind_run(module);
}
