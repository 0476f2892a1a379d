#include "hjsolve/time/bounded_rate.h"

#include <algorithm>
#include "hjsolve/base/parallel.h"

namespace hjsolve {

void BoundedRate::rate(const Field& u, double time, Field& result, Adaptation adaptation) {
  scheme_.rate(u, time, result, adaptation);
  const double step = scheme_.euler_limits().monotone;
  if (step == infinity) return;
  if (range_) {
    for_each_index(u.owned(), [rates = result.data(), values = u.data(), range = range_(time),
                               per_time = 1 / step](std::size_t i) {
      rates[i] = std::min(std::max(rates[i], per_time * (range.lower - values[i])),
                          per_time * (range.upper - values[i]));
    });
  }
  if (!project_) return;
  if (ahead_.size() == 0) ahead_ = u;
  for_each_index(u.owned(), [&](std::size_t i) { ahead_[i] = u[i] + step * result[i]; });
  project_(ahead_, time);
  for_each_index(u.owned(), [&](std::size_t i) {
    if (ahead_[i] != u[i] + step * result[i]) result[i] = (ahead_[i] - u[i]) / step;
  });
}

}  // namespace hjsolve
