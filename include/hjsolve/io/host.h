// A program that has a run done in its own process, and takes the place of the terminal and of the
// signals.
#pragma once

#include <functional>
#include <string>

namespace hjsolve {

/// Each is called on the thread of the run, and must not throw.
struct Host {
  /// A line that replaces the one before it.
  std::function<void(const std::string& line)> show_progress;
  std::function<void(const std::string& code, const std::string& text)> warn;
  /// Is asked often. Once it is true it stays so.
  std::function<bool()> wants_stop;
};

}  // namespace hjsolve
