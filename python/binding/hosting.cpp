#include "hosting.h"

namespace hjsolve::python {
namespace {

// Ctrl-C seems to act at once. The lock takes up to 5 ms to get while another thread runs Python.
constexpr double seconds_between_signal_checks = 0.1;

}  // namespace

PythonHost::PythonHost(nb::handle listener) {
  show_progress = [this, listener](const std::string& line) {
    with_python([&] { listener.attr("show_progress")(line); });
  };
  warn = [this, listener](const std::string& code, const std::string& text) {
    with_python([&] { listener.attr("warn")(code, text_object(text)); });
  };
  wants_stop = [this] {
    if (since_signals_.seconds() > seconds_between_signal_checks) {
      with_python([] {
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
      });
      since_signals_ = {};
    }
    return pending_ != nullptr;
  };
}

void PythonHost::with_python(const std::function<void()>& call) {
  if (pending_) return;
  const nb::gil_scoped_acquire locked;
  try {
    call();
  } catch (const nb::python_error&) {
    pending_ = std::current_exception();
  }
}

}  // namespace hjsolve::python
