#include "hjsolve/base/interrupt.h"

#include <utility>

namespace hjsolve {
namespace {

thread_local const std::function<bool()>* interrupt_request = nullptr;

}  // namespace

InterruptScope::InterruptScope(const std::function<bool()>* is_requested)
    : outer_(std::exchange(interrupt_request, is_requested)) {}

InterruptScope::~InterruptScope() { interrupt_request = outer_; }

void check_interrupt() {
  if (interrupt_request != nullptr && (*interrupt_request)()) throw Interrupted();
}

}  // namespace hjsolve
