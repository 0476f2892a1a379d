// A scheme whose rate keeps u within its bounds. With the projection P on them, and Euler's limit
// dt_e, the rate is (P(u + dt_e L) - u) / dt_e. That is no stiffer than L, and its steady states
// are those of the obstacle problem. So a step may be far longer than dt_e.
#pragma once

#include <functional>
#include <utility>
#include "hjsolve/time/semi_discrete.h"

namespace hjsolve {

class BoundedRate : public SemiDiscrete {
 public:
  using Range = std::function<Interval(double time)>;
  using Projection = std::function<void(Field& u, double time)>;

  /// `range` holds all values. `project` applies a tube and an obstacle. Each may be empty.
  BoundedRate(SemiDiscrete& scheme, Range range, Projection project)
      : scheme_(scheme), range_(std::move(range)), project_(std::move(project)) {}

  void rate(const Field& u, double time, Field& result, Adaptation adaptation) override;
  [[nodiscard]] StepLimits euler_limits() const override { return scheme_.euler_limits(); }
  void refresh(Field& u) const override { scheme_.refresh(u); }
  void constrain(Field& u, double time) override { scheme_.constrain(u, time); }
  void constrain_stage(Field& u, double time) override { scheme_.constrain_stage(u, time); }
  void report(const Field& u, Report& report) const override { scheme_.report(u, report); }

 private:
  SemiDiscrete& scheme_;
  Range range_;
  Projection project_;
  Field ahead_;
};

}  // namespace hjsolve
