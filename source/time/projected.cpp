#include "hjsolve/time/projected.h"

#include <fmt/core.h>

#include "hjsolve/base/parallel.h"

namespace hjsolve {
namespace {

// The largest product of the discount and an automatic step. The splitting's relative error is the
// square of that product over 24.
constexpr double automatic_decay = 0.05;
constexpr double tolerated_decay = 0.5;
constexpr double tolerated_cfl = 3;

void scale_values(Field& u, double factor) {
  for_each_index(u.size(), [values = u.data(), factor](std::size_t i) { values[i] *= factor; });
}

}  // namespace

StepLimits Projected::limits(const Field& u, double time) {
  StepLimits limits = inner_.limits(u, time);
  cfl_unit_ = limits.cfl_unit;
  if (discount_ > 0) {
    limits.accurate = std::min(limits.accurate, automatic_decay / discount_);
    // Where nothing moves yet, a user's CFL number refers to the discount.
    limits.cfl_unit = std::min(limits.cfl_unit, tolerated_decay / discount_);
  }
  if (has_bounds_) limits.accurate = std::min(limits.accurate, 2 * limits.cfl_unit);
  return limits;
}

bool Projected::advance(Field& u, double time, double step, bool insist) {
  const double decay = std::exp(-std::min(discount_ * step / 2, 100.0));
  if (decay < 1) {
    scale_values(u, decay);
    inner_.limits(u, time);
  }
  const bool monotone = inner_.advance(u, time, step, insist);
  const bool taken = monotone || insist;
  if (decay < 1) scale_values(u, taken ? decay : 1 / decay);
  if (!taken) return false;
  project_(u, time + step);
  largest_cfl_ = std::max(largest_cfl_, step / cfl_unit_);
  largest_step_ = std::max(largest_step_, step);
  return monotone;
}

void Projected::report(Report& report) const {
  inner_.report(report);
  if (has_bounds_ && largest_cfl_ > tolerated_cfl) {
    report.warnings.add(
        "step-skips-sets",
        fmt::format("the target and the obstacle are looked at between steps only, and a step was "
                    "up to {:.3g} times the explicit limit. A trajectory can then pass through "
                    "them unseen. Set Time/Step and Time/CFL to auto.",
                    largest_cfl_));
  }
  if (discount_ * largest_step_ > tolerated_decay) {
    report.warnings.add("unresolved-discount",
                        fmt::format("the step of {:.3g} does not resolve the discount, whose time "
                                    "is {:.3g}. Set Time/Step and Time/CFL to auto.",
                                    largest_step_, 1 / discount_));
  }
}

}  // namespace hjsolve
