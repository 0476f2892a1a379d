#include "hjsolve/actions/arrival_time.h"

#include <algorithm>

namespace hjsolve {

ArrivalTime::ArrivalTime(const Field& initial) : state_(initial) {
  for (std::size_t i = 0; i < initial.size(); ++i) state_[i] = initial[i] > 0 ? -initial[i] : 0;
}

// The state mixes times with values of u, so it cannot be interpolated as it is.
void ArrivalTime::follow(const Transfer& transfer, const Field& u) {
  Field so_far = state_;
  Field waiting = state_;
  for (std::size_t i = 0; i < state_.size(); ++i) {
    so_far[i] = state_[i] < 0 ? time_ : state_[i];
    waiting[i] = state_[i] < 0 ? 1 : 0;
  }
  state_ = transfer(so_far);
  waiting = transfer(waiting);
  for (std::size_t i = 0; i < u.size(); ++i) {
    // A new unknown has been reached if it is inside, or if all the old ones around it have been.
    const bool is_reached = u[i] <= 0 || waiting[i] < 1e-9;
    state_[i] = is_reached ? std::max(state_[i], 0.0) : -u[i];
  }
}

Field ArrivalTime::times() const {
  Field result = state_;
  std::replace_if(
      result.data(), result.data() + result.size(), [](double time) { return time < 0; }, infinity);
  return result;
}

}  // namespace hjsolve
