#include "hjsolve/time/runge_kutta.h"

#include "hjsolve/base/parallel.h"

namespace hjsolve {

RungeKutta::RungeKutta(SemiDiscrete& scheme, const Field& shape, const SspMethod& method)
    : scheme_(scheme),
      stages_(method.stages),
      rate_(shape),
      stage_(stages_.size() > 1 ? shape : Field()),
      second_(method.keeps_second() ? shape : Field()),
      longest_(method.longest()) {}

StepLimits RungeKutta::limits(const Field& u, double time) {
  scheme_.rate(u, time, rate_, Adaptation::Follow);
  ++evaluations_;
  StepLimits limits = scheme_.euler_limits();
  limits.monotone /= longest_;
  return limits;
}

void RungeKutta::combine(const SspStage& stage, const Field& u, const Field& previous, double step,
                         Field& result) const {
  const Field& second = second_.size() > 0 ? second_ : u;
  for_chunks(u.owned(), 4 * block_size, [&](std::size_t begin, std::size_t end) {
    stage.combine(
        {u.data() + begin, previous.data() + begin, rate_.data() + begin, second.data() + begin},
        step, end - begin, result.data() + begin);
  });
}

bool RungeKutta::advance(Field& u, double time, double step, bool insist) {
  bool monotone = true;
  const Field* previous = &u;
  double reached = 0;
  for (std::size_t k = 0; k < stages_.size(); ++k) {
    const SspStage& stage = stages_[k];
    monotone = monotone && step <= scheme_.euler_limits().monotone / longest_;
    if (!monotone && !insist) return false;
    if (k + 1 == stages_.size()) {
      combine(stage, u, *previous, step, u);
      scheme_.constrain(u, time + step);
    } else {
      Field& result = k == 1 && second_.size() > 0 ? second_ : stage_;
      combine(stage, u, *previous, step, result);
      reached = stage.euler_share * (reached + stage.fraction);
      scheme_.constrain_stage(result, time + reached * step);
      limits(result, time + reached * step);
      previous = &result;
    }
  }
  return monotone;
}

}  // namespace hjsolve
