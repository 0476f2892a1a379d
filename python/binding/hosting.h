// Does work without the interpreter's lock, and lets Python watch it and stop it.
#pragma once

#include <optional>

#include "binding.h"
#include "hjsolve/base/interrupt.h"
#include "hjsolve/base/parallel.h"

namespace hjsolve::python {

/// Passes progress and warnings to a `hjsolve.listener.Listener`, and lets Python's signal handlers
/// run. An exception from either stops the work, and is raised after it.
class PythonHost : public Host {
 public:
  explicit PythonHost(nb::handle listener);
  PythonHost(const PythonHost&) = delete;
  PythonHost& operator=(const PythonHost&) = delete;

  void raise_pending() const {
    if (pending_) std::rethrow_exception(pending_);
  }

 private:
  void with_python(const std::function<void()>& call);

  Stopwatch since_signals_;
  std::exception_ptr pending_;
};

/// Returns `work(host)`.
template <typename Work>
auto hosted(nb::handle listener, const Work& work) {
  const PythonHost host(listener);
  const auto threads = nb::cast<unsigned>(listener.attr("threads"));
  std::optional<decltype(work(host))> result;
  try {
    const nb::gil_scoped_release unlocked;
    const ThreadTeam team(threads);
    const InterruptScope interrupts(&host.wants_stop);
    result.emplace(work(host));
  } catch (...) {
    host.raise_pending();
    // Ctrl-C in a terminal also ends Gmsh, whose failure then arrives first.
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    throw;
  }
  host.raise_pending();
  return std::move(*result);
}

}  // namespace hjsolve::python
