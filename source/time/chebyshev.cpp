#include "hjsolve/time/chebyshev.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {

namespace {

// The damping of Sommeijer, Shampine and Verwer (1998), for pure diffusion. Transport needs a wider
// region of stability, and the way to a steady state one in which every mode shrinks fourfold.
constexpr double least_damping = 2.0 / 13;
constexpr double damping_with_transport = 2;
constexpr double damping_to_rest = 10;
// Rounding errors grow with the square of the number of stages.
constexpr double most_stages = 1000;
// With this many for each node across the domain, a step outlasts the slowest mode.
constexpr double stages_per_node = 2;
constexpr double least_stage_limit = 32;
constexpr double least_margin = 1.02;
// Central differences err by about a sixth of dt_e |u_tt| in each unit of time, where dt_e is
// Euler's limit. A step may add this share of dt_e |u_tt|.
constexpr double error_share = 0.08;
// Errors do not matter below this times the range of u over the cube of the resolution.
constexpr double negligible_error = 0.05;
// No single node may err by more than this share of a cell's mean rise. On the way to a steady
// state, that guard against instability is a share of the range of u.
constexpr double largest_error_per_cell = 0.25;
constexpr double largest_error_to_rest = 0.05;
// There the mean error may be this share of the mean change. A mode that the step outlasts, or that
// grows in it, has a greater share.
constexpr double error_per_change = 0.25;
constexpr double rounding_per_euler_step = 1e-15;
constexpr double step_safety = 0.85;
constexpr double most_step_growth = 3;
constexpr double growth_while_waiting = 1.1;

// The mean of values that are not negative. They are added as whole multiples of a small part of
// the largest, so the result depends neither on their order nor on the ranks.
double exact_mean(const Field& values, double largest) {
  const double parts = 0x1p22 / largest;
  if (!std::isfinite(parts)) return 0;
  double sum = 0;
  auto count = static_cast<double>(values.owned());
  for (std::size_t i = 0; i < values.owned(); ++i)
    sum += static_cast<double>(static_cast<std::int32_t>(parts * values[i]));
  combine_over_ranks({}, {&sum, &count});
  return sum / count / parts;
}

}  // namespace

void ChebyshevTable::set(int count, double damping) {
  const double w0 = 1 + damping / count / count;
  // T_j(w_0), and its first three derivatives.
  using Jet = std::array<double, 4>;
  const auto next = [w0](const Jet& last, const Jet& before) {
    return Jet{2 * w0 * last[0] - before[0], 2 * last[0] + 2 * w0 * last[1] - before[1],
               4 * last[1] + 2 * w0 * last[2] - before[2],
               6 * last[2] + 2 * w0 * last[3] - before[3]};
  };
  const Jet zeroth{1, 0, 0, 0};
  const Jet first{w0, 1, 0, 0};
  Jet before = zeroth;
  Jet last = first;
  for (int j = 2; j <= count; ++j) before = std::exchange(last, next(last, before));
  const double w1 = last[1] / last[2];
  reach = (1 + w0) / w1 / 2;
  error_constant = (1 - w1 * last[3] / last[2]) / 6;

  double b_last = 1 / (4 * w0 * w0);
  double b_before = b_last;
  stages.assign(1, {1, 0, b_last * w1, 0, b_last * w1});
  before = zeroth;
  last = first;
  for (int j = 2; j <= count; ++j) {
    const double a_last = 1 - b_last * last[0];
    before = std::exchange(last, next(last, before));
    const double b = last[2] / (last[1] * last[1]);
    const double of_rate = 2 * b * w1 / b_last;
    stages.push_back({2 * b * w0 / b_last, -b / b_before, of_rate, -a_last * of_rate,
                      j == count ? 1 : w1 * last[2] / last[1]});
    b_before = std::exchange(b_last, b);
  }
}

Chebyshev::Chebyshev(SemiDiscrete& scheme, const Field& shape, double resolution, Goal goal)
    : scheme_(scheme),
      resolution_(resolution),
      goal_(goal),
      rate_(shape),
      latest_(shape),
      earlier_(shape),
      margin_(least_margin) {}

// The square of the region's width grows as the damping does, and the one that is needed as the
// step. The factor 2 is for speeds that grow meanwhile.
double Chebyshev::damping(double step) const {
  if (goal_ == Goal::Rest) return damping_to_rest;
  return std::clamp(2 * damping_with_transport * step / euler_.transport, least_damping,
                    damping_with_transport);
}

// For many stages the reach is s^2 (x coth x - 1) / x^2, where x^2 is twice the damping.
int Chebyshev::stages_for(double step) const {
  const double x = std::sqrt(2 * damping(step));
  const double per_square = (x / std::tanh(x) - 1) / (x * x);
  const double count = std::ceil(std::sqrt(1 + margin_ * step / euler_.monotone / per_square));
  return static_cast<int>(std::clamp(count, 2.0, 2 * most_stages));
}

double Chebyshev::cost(double step) const { return stages_for(step) + 1; }

StepLimits Chebyshev::limits(const Field& u, double time) {
  if (own_first_rate_.size() == 0) own_first_rate_ = u;
  scheme_.rate(u, time, own_first_rate_, Adaptation::Follow);
  ++evaluations_;
  return limits_from(own_first_rate_);
}

StepLimits Chebyshev::limits_from(const Field& rate) {
  first_rate_ = &rate;
  euler_ = scheme_.euler_limits();
  if (euler_.transport == 0) euler_.transport = std::min(euler_.monotone / 2, euler_.accurate);
  euler_.typical = std::max(euler_.typical, euler_.monotone);
  const double grading = euler_.monotone < infinity ? euler_.typical / euler_.monotone : 1;
  const double count = goal_ == Goal::GivenStep
                           ? most_stages
                           : std::clamp(stages_per_node * resolution_ * std::sqrt(grading),
                                        least_stage_limit, most_stages);
  // Under each of the dampings, s stages are stable for at least s^2 / 6 of Euler's steps.
  const double stable = std::min(euler_.transport, count * count / 6 * euler_.monotone / margin_);
  if (goal_ == Goal::GivenStep) return {stable, euler_.cfl_unit, infinity};
  if (proposal_ == 0 && euler_.monotone < infinity) proposal_ = euler_.monotone;
  const double step = std::min(stable, proposal_ > 0 ? proposal_ : infinity);
  StepLimits limits{infinity, step, step};
  if (goal_ == Goal::Accuracy && proposal_ > 0) limits.euler_if_estimated = euler_.monotone;
  return limits;
}

void Chebyshev::wait() {
  proposal_ = std::min(growth_while_waiting * proposal_, 2 * euler_.transport);
}

bool Chebyshev::run_stages(const Field& u, double time, double step) {
  int count = stages_for(step);
  for (table_.set(count, damping(step));
       step > table_.reach * euler_.monotone && count < 2 * most_stages;)
    table_.set(++count, damping(step));
  std::copy_n(u.data(), u.size(), latest_.data());
  std::copy_n(u.data(), u.size(), earlier_.data());
  const double* rate = first_rate_->data();
  for (const ChebyshevTable::Stage& stage : table_.stages) {
    for_each_index(u.owned(), [to = earlier_.data(), last = latest_.data(), start = u.data(),
                               first = first_rate_->data(), rate, mu = stage.mu, nu = stage.nu,
                               of_rate = step * stage.of_rate,
                               of_first = step * stage.of_first](std::size_t i) {
      to[i] = start[i] + (mu * (last[i] - start[i]) + nu * (to[i] - start[i]) +
                          (of_rate * rate[i] + of_first * first[i]));
    });
    std::swap(latest_, earlier_);
    if (&stage == &table_.stages.back()) {
      scheme_.constrain(latest_, time + step);
    } else {
      scheme_.constrain_stage(latest_, time + stage.reached * step);
    }
    scheme_.rate(latest_, time + stage.reached * step, rate_, Adaptation::Widen);
    ++evaluations_;
    rate = rate_.data();
    const double limit = scheme_.euler_limits().monotone;
    if (step <= table_.reach * limit) continue;
    margin_ = std::min(1.25 * std::max(margin_, euler_.monotone / limit), 4 * margin_);
    return false;
  }
  return true;
}

Chebyshev::Sizes Chebyshev::sizes_of(Field& errors, double end_time) {
  for_each_index(errors.owned(), [&](std::size_t i) { errors[i] += latest_[i]; });
  scheme_.constrain(errors, end_time);
  for_each_index(errors.owned(),
                 [&](std::size_t i) { errors[i] = std::abs(errors[i] - latest_[i]); });
  const double largest = extent(errors).upper;
  return {largest < infinity ? exact_mean(errors, largest) : infinity, largest};
}

// The estimate is (4 / 5) (u - y_s) + (2 / 5) dt (L(u) + L(y_s)), as in the paper. That is
// (4 / 5) (K + 1 / 12) dt^3 u''', where K is the error constant.
Chebyshev::Sizes Chebyshev::estimate_and_filter(const Field& u, double time, double step) {
  Field& errors = earlier_;
  const auto estimate = [&, &first = *first_rate_](std::size_t i) {
    return 0.8 * (u[i] - latest_[i]) + 0.4 * step * (first[i] + rate_[i]);
  };
  for_each_index(u.owned(), [&](std::size_t i) { errors[i] = estimate(i); });
  const Sizes plain = sizes_of(errors, time + step);
  const int states = filter_.states_before(time);
  if (states < 2) return plain;

  const TimeFilter::Step taken{u, latest_, time, step, table_.error_constant};
  const double overstated = 0.8 * (1 + 1 / (12 * taken.constant));
  if (correction_.size() == 0) correction_ = u;
  filter_.find_correction(taken, correction_);
  for_each_index(u.owned(),
                 [&](std::size_t i) { errors[i] = estimate(i) - overstated * correction_[i]; });
  Sizes filtered = sizes_of(errors, time + step);
  if (!(filtered.mean < plain.mean)) return plain;
  for_each_index(u.owned(), [&](std::size_t i) { latest_[i] += correction_[i]; });
  scheme_.constrain(latest_, time + step);
  if (states < 3) return filtered;

  // The rates magnify stiff errors, as beside prescribed values that change. Those do not add up
  // from step to step, so they count only towards the largest.
  filter_.find_error(taken, errors);
  filtered.mean = std::min(filtered.mean, overstated * sizes_of(errors, time + step).mean);
  return filtered;
}

double Chebyshev::relative_error(const Field& u, double step, const Sizes& errors) {
  const Interval before = extent(u);
  const Interval after = extent(latest_);
  if (!is_finite(after) || !(errors.largest < infinity)) return infinity;
  // A constant has no range, but it does change.
  const double change =
      std::max(std::abs(after.lower - before.lower), std::abs(after.upper - before.upper));
  scale_ = std::max(scale_, before.width());
  const double scale = std::max({scale_, change, 1e-6 * std::max(-before.lower, before.upper)});
  if (errors.largest == 0) return 0;
  const auto mean_distance = [&](const Field& a, const Field& b) {
    for_each_index(u.owned(), [&](std::size_t i) { earlier_[i] = std::abs(a[i] - b[i]); });
    return exact_mean(earlier_, extent(earlier_).upper);
  };
  if (goal_ == Goal::Rest) {
    const double rounding = rounding_per_euler_step *
                            std::max({scale, -before.lower, before.upper}) * step / euler_.monotone;
    return std::max(errors.largest / (largest_error_to_rest * scale),
                    errors.mean / (error_per_change * mean_distance(latest_, u) + rounding));
  }
  const double in_space =
      error_share * std::min(euler_.typical, step) * mean_distance(rate_, *first_rate_);
  const double allowed = in_space + negligible_error * scale / std::pow(resolution_, 3);
  return std::max(errors.mean / allowed,
                  errors.largest * resolution_ / (largest_error_per_cell * scale));
}

bool Chebyshev::advance(Field& u, double time, double step, bool insist) {
  const bool is_stable = step <= euler_.transport;
  if (!is_stable && !insist && goal_ == Goal::GivenStep) return false;
  while (!run_stages(u, time, step)) {
    if (!insist) return false;
    if (stages_for(step) >= 2 * most_stages) {
      throw RunError(
          "the step is too long for the stages of rkc. Lower Time/Step, or set it to auto.");
    }
  }
  if (goal_ != Goal::GivenStep) {
    const double error = relative_error(u, step, estimate_and_filter(u, time, step));
    const double factor = std::clamp(step_safety / std::cbrt(error), 0.1, most_step_growth);
    // A step that was cut short, as before an output time, says nothing against a longer one.
    proposal_ = factor < 1 ? factor * step : std::max(proposal_, factor * step);
    // The error of a step within Euler's limit is that of any explicit method.
    if (error > 1 && step > euler_.monotone && !insist) return false;
    proposal_ = std::max(proposal_, std::min(step, euler_.monotone));
  }
  if (goal_ == Goal::Accuracy) filter_.record(u, time);
  std::copy_n(latest_.data(), u.size(), u.data());
  margin_ = std::max(least_margin, 0.98 * margin_);
  ++steps_;
  most_stages_ = std::max(most_stages_, table_.stages.size());
  return is_stable || !insist;
}

void Chebyshev::report(Report& report) const {
  report.figures["stabilised_steps"] = static_cast<double>(steps_);
  if (steps_ > 0) report.figures["most_stages"] = static_cast<double>(most_stages_);
}

void Chebyshev::persist(const Archive& archive) {
  archive.keep("chebyshev", proposal_, margin_, scale_, evaluations_, steps_, most_stages_);
  filter_.persist(archive.part("filter"), rate_);
}

}  // namespace hjsolve
