// The dissipation coefficient of the Lax-Friedrichs flux, (5.3.7) of the nonstandard chapter
// (docs/bibliography.md):
//
//   alpha = max |df/dw|.
//
// The maximum is over a range of values w and over all faces, and is bounded by interval
// arithmetic.
#pragma once

#include "hjsolve/base/archive.h"
#include "hjsolve/problem/speed_bound.h"

namespace hjsolve::conservation_law {

class Dissipation {
 public:
  /// `flux` has the conserved value in the place of the gradient. `faces` are the positions at
  /// which it is taken, and must outlive this.
  Dissipation(const Formula& flux, const std::vector<double>& faces);

  /// To be called after the positions have changed.
  void forget() { range_.reset(); }

  double alpha(const Interval& range, double time);

  /// Whether interval arithmetic ever found no finite bound, so that samples stood in for it.
  [[nodiscard]] bool was_estimated() const { return estimated_; }
  void persist(const Archive& archive) { archive.keep("estimated", estimated_); }

 private:
  SpeedBound bound_;
  const std::vector<double>& faces_;
  bool varies_in_space_;
  int pieces_;
  std::optional<Interval> range_;
  double time_ = 0;
  double alpha_ = 0;
  bool estimated_ = false;
};

}  // namespace hjsolve::conservation_law
