#include "hjsolve/time/time_filter.h"

#include <algorithm>
#include <string>
#include "hjsolve/base/parallel.h"

namespace hjsolve {

void TimeFilter::record(const Field& u, double time) {
  // A step that is taken again replaces its own record.
  if (count_ == 0 || times_[0] < time) {
    std::rotate(states_.begin(), states_.end() - 1, states_.end());
    std::rotate(times_.begin(), times_.end() - 1, times_.end());
    count_ = std::min(count_ + 1, most_states);
  }
  states_[0] = u;
  times_[0] = time;
}

TimeFilter::Weights TimeFilter::weights(const Step& step, int order) const {
  Weights offsets{1};
  for (int k = 1; k < order; ++k) offsets[k] = (times_[k - 1] - step.time) / step.length;
  Weights found{};
  for (int k = 0; k < order; ++k) {
    // The start of the step has the offset 0.
    found[k] = 1 / offsets[k];
    for (int other = 0; other < order; ++other) {
      if (other != k) found[k] /= offsets[k] - offsets[other];
    }
  }
  return found;
}

void TimeFilter::combine(const Step& step, const Weights& weights, double factor,
                         Field& result) const {
  for_each_index(result.owned(), [&](std::size_t i) {
    double sum = weights[0] * (step.end[i] - step.start[i]);
    for (int k = 0; k < count_; ++k) sum += weights[k + 1] * (states_[k][i] - step.start[i]);
    result[i] = factor * sum;
  });
}

// The difference is dt^3 u''' / 6, and the share of the error that the end brings into it.
void TimeFilter::find_correction(const Step& step, Field& correction) const {
  const Weights third = weights(step, 3);
  combine(step, third, step.constant / (1.0 / 6 - step.constant * third[0]), correction);
}

// The correction has taken u''' at the mean of four times, and not in the middle of the step.
void TimeFilter::find_error(const Step& step, Field& error) const {
  const double lag = (1 + (2 * step.time - times_[0] - times_[1]) / step.length) / 4;
  combine(step, weights(step, 4), 24 * step.constant * lag, error);
}

void TimeFilter::persist(const Archive& archive, const Field& shape) {
  archive.keep("times", count_, times_[0], times_[1], times_[2]);
  count_ = std::clamp(count_, 0, most_states);
  for (int k = 0; k < count_; ++k) {
    if (archive.is_loading()) states_[k] = shape;
    archive.keep_field("state" + std::to_string(k), states_[k]);
  }
}

}  // namespace hjsolve
