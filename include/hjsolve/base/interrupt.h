// Lets the program that hosts a run end it from outside, without a signal handler of ours.
#pragma once

#include <functional>

namespace hjsolve {

/// Is no std::exception, so that no handler for a failed run takes it.
struct Interrupted {};

/// While it lives, `check_interrupt` on this thread asks `is_requested`, or nobody if that is null.
class InterruptScope {
 public:
  explicit InterruptScope(const std::function<bool()>* is_requested);
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  const std::function<bool()>* outer_;
};

/// Throws Interrupted if the host asks for that. Each parallel loop calls it first.
void check_interrupt();

}  // namespace hjsolve
