#include "hjsolve/time/stabilised_when_stiff.h"

#include <algorithm>

namespace hjsolve {

namespace {

// A stabilised step is not provably monotone, so it is taken only if it saves this factor.
constexpr double least_saving = 1.5;

}  // namespace

StepLimits StabilisedWhenStiff::limits(const Field& u, double time) {
  const StepLimits plain = explicit_.limits(u, time);
  const StepLimits stabilised = stabilised_.limits_from(explicit_.first_rate());
  explicit_limit_ = plain.monotone;
  if (goal_ == Chebyshev::Goal::GivenStep)
    return stabilised.monotone > plain.monotone ? stabilised : plain;
  const double plain_cost =
      static_cast<double>(explicit_.stages_per_step()) / std::min(plain.monotone, plain.accurate);
  if (least_saving * stabilised_.cost(stabilised.accurate) < plain_cost * stabilised.accurate)
    return stabilised;
  explicit_limit_ = infinity;
  return plain;
}

bool StabilisedWhenStiff::advance(Field& u, double time, double step, bool insist) {
  if (step > explicit_limit_) return stabilised_.advance(u, time, step, insist);
  stabilised_.wait();
  return explicit_.advance(u, time, step, insist);
}

}  // namespace hjsolve
