#include "hjsolve/time/fused_runge_kutta.h"

#include <algorithm>
#include <utility>

namespace hjsolve {

FusedRungeKutta::FusedRungeKutta(Blockwise& scheme, const Field& shape, SspMethod method)
    : scheme_(scheme),
      method_(std::move(method)),
      turns_{shape, method_.stages.size() > 1 ? shape : Field()},
      second_(method_.keeps_second() ? shape : Field()) {}

StepLimits FusedRungeKutta::limits(const Field& u, double time) {
  scheme_.start_step(u, time, static_cast<int>(method_.stages.size()), turns_[0]);
  ++evaluations_;
  StepLimits limits = scheme_.euler_limits();
  limits.monotone /= method_.longest();
  return limits;
}

bool FusedRungeKutta::allows(double step) const {
  return step <= scheme_.euler_limits().monotone / method_.longest();
}

// The functions are handed over by reference, so that a step allocates nothing.
bool FusedRungeKutta::advance(Field& u, double time, double step, bool insist) {
  bool monotone = allows(step);
  if (!monotone && !insist) return false;
  const auto fill_margin = [&](std::size_t first, std::size_t count) {
    for (Field* const stage : {&turns_.front(), &turns_.back(), &second_}) {
      if (stage->size() > 0) std::copy_n(u.data() + first, count, stage->data() + first);
    }
  };
  scheme_.for_margin(std::cref(fill_margin));

  const SspStage* stage = method_.stages.data();
  const Field* previous = &u;
  Field* result = &turns_.front();
  const Field& second = second_.size() > 0 ? second_ : u;
  const auto combine = [&](std::size_t first, std::size_t count, const double* rates) {
    stage->combine({u.data() + first, previous->data() + first, rates, second.data() + first}, step,
                   count, result->data() + first);
  };
  const auto combine_first = [&](std::size_t first, std::size_t count) {
    combine(first, count, turns_[0].data() + first);
  };
  scheme_.for_moving(std::cref(combine_first));
  double reached = 0;
  for (std::size_t k = 1; k < method_.stages.size(); ++k) {
    reached = stage->euler_share * (reached + stage->fraction);
    ++stage;
    previous = result;
    result = k == 1 && second_.size() > 0 ? &second_ : &turns_[k % 2];
    scheme_.read_rates(*previous, time + reached * step, std::cref(combine));
    ++evaluations_;
    monotone = monotone && allows(step);
    if (!monotone && !insist) return false;
  }
  scheme_.end_step(*result, time + step, u);
  return monotone;
}

}  // namespace hjsolve
