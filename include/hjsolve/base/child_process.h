// Has another program do some work, so that its libraries, crashes, exits and memory stay there.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace hjsolve {

struct ChildOutcome {
  /// Empty if the child ended first.
  std::optional<std::string> reply;
  /// False if the program, or one of its libraries, is missing.
  bool has_started = true;
};

/// Runs the command without a shell. The child reads no input, and what it prints is dropped. An
/// interrupt kills it.
ChildOutcome run_child(std::vector<std::string> command);

/// The child's side: replies with what `work` returns, and ends the process.
[[noreturn]] void serve_parent(const std::function<std::string()>& work);

}  // namespace hjsolve
