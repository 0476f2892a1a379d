#include "hjsolve/time/renormalised.h"

#include <fmt/core.h>

#include <utility>
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/time/slow_clock.h"

namespace hjsolve {
namespace {

bool is_same(double a, double b) { return std::abs(a - b) <= 1e-14 * a; }

double first_order_phi(double z) { return -std::expm1(-z); }
double second_order_phi(double z) { return z < 1e-100 ? z : -std::expm1(-z * z) / z; }

}  // namespace

Renormalised::Renormalised(Linearisable& scheme, const Field& shape, int stages, Renormaliser phi,
                           double allowed_lag)
    : scheme_(scheme),
      two_stages_(stages == 2),
      phi_(std::move(phi)),
      rate_(shape),
      stage_(two_stages_ ? shape : Field()) {
  if (!phi_) phi_ = two_stages_ ? second_order_phi : first_order_phi;
  while (std::abs(phi_(accurate_z_) / accurate_z_ - 1) > allowed_lag &&
         accurate_z_ > allowed_lag / 100)
    accurate_z_ *= 0.95;
}

const Renormalised::Clocks& Renormalised::clocks(double step) const {
  const Diagonal& diagonal = scheme_.diagonal();
  if (is_same(step, clocks_.step) && diagonal.revision == clocks_.revision) return clocks_;
  clocks_.step = step;
  clocks_.revision = diagonal.revision;
  clocks_.rates.assign(diagonal.total.size(), 1);
  clocks_.least = 1;
  double sum = 0;
  double count = 0;
  double last_z = 0;
  double rate = 1;
  for (std::size_t i = 0; i < diagonal.total.size(); ++i) {
    const double z = step * diagonal.total[i];
    if (!(z > 0)) continue;
    if (z != std::exchange(last_z, z)) rate = phi_(z) / z;
    clocks_.rates[i] = rate;
    clocks_.least = std::min(clocks_.least, rate);
    sum += rate;
    ++count;
  }
  combine_over_ranks({}, {&sum, &count});
  clocks_.least = min_over_ranks(clocks_.least);
  clocks_.mean = count > 0 ? sum / count : 1;
  return clocks_;
}

double Renormalised::clock_rate(double step) const { return clocks(step).mean; }

StepLimits Renormalised::limits(const Field& u, double time) {
  scheme_.rate(u, time, rate_, Adaptation::Follow);
  ++evaluations_;
  const double limit = scheme_.diagonal().euler_limit;
  return {infinity, limit, accurate_z_ * limit};
}

void Renormalised::euler_step(const Field& from, double step, Field& to) const {
  const double* const clock = clocks(step).rates.data();
  const double* const start = from.data();
  const double* const rate = rate_.data();
  double* const result = to.data();
  for_each_index(from.owned(),
                 [=](std::size_t i) { result[i] = start[i] + step * clock[i] * rate[i]; });
}

bool Renormalised::advance(Field& u, double time, double step, bool insist) {
  const Clocks& first = clocks(step);
  elapsed_ += step;
  elapsed_on_clock_ += first.mean * step;
  unevenness_ = std::min(unevenness_, first.least / first.mean);
  lagged_ = lagged_ || (insist && first.mean != 1) ||
            step > accurate_z_ * scheme_.diagonal().euler_limit * 1.001;
  euler_step(u, step, two_stages_ ? stage_ : u);
  if (two_stages_) {
    scheme_.constrain_stage(stage_, time + step);
    limits(stage_, time + step);
    euler_step(stage_, step, stage_);
    double* const values = u.data();
    const double* const second = stage_.data();
    for_each_index(u.owned(), [=](std::size_t i) { values[i] += (second[i] - values[i]) / 2; });
  }
  scheme_.constrain(u, time + step);
  return true;
}

void Renormalised::report(Report& report) const {
  const std::string remark =
      unevenness_ > 0.999
          ? ""
          : fmt::format(
                " The smallest cells run at {:.3g} of that rate, so nothing is conserved either.",
                unevenness_);
  report_clock(elapsed_, elapsed_on_clock_, lagged_, report, remark);
}

void Renormalised::persist(const Archive& archive) {
  archive.keep("evaluations", evaluations_);
  archive.keep("clock", elapsed_, elapsed_on_clock_, unevenness_, lagged_);
  // The clock rates of one step serve the next if only rounding tells the two steps apart, so a
  // restart needs the step that they were computed for.
  double step = clocks_.revision == scheme_.diagonal().revision ? clocks_.step : 0;
  archive.keep("cached_step", step);
  if (archive.is_loading() && step > 0) clocks(step);
}

}  // namespace hjsolve
