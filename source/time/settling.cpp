#include "hjsolve/time/settling.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/inside.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

constexpr std::size_t steps_per_look = 8;
// The set u <= 0 is at rest once its size has set no record for this share of the time so far.
constexpr double share_at_rest = 0.25;

// Shares of the range of u that may remain. A bound falls exponentially, so its digits are cheap.
constexpr double bounded_error = 1e-6;
constexpr double estimated_error = 1e-4;
// So are those of a residual that falls by at least the next factor from one look to the next.
constexpr double error_after_fast_decay = 1e-8;
constexpr double fast_decay = 0.999;
// The switches of a high-order scheme can keep up a residual. It is accepted below the first share,
// which is less than such a scheme's error at a kink. Above the second, u is still on its way.
constexpr double flicker = 1e-3;
constexpr double most_creep = 0.05;
// A monotone scheme would lower the residual twentyfold in this many times 1 / discount.
constexpr double stalled_decays = 3;
// A run may take that many times its usual steps, as long as it has not had this many decays.
constexpr double most_extension = 100;
constexpr double enough_decays = 30;
// Creep is told from a slow front only once this share of the steps that a run may take is over.
constexpr double share_before_creep = 0.1;

}  // namespace

// The set u <= 0 is watched because a front can move on where u is tiny. Only a new least or
// greatest size counts as motion, so that a sign that flickers does not.
bool Settling::set_is_at_rest(const Field& u, double time) {
  const double size = count_inside(u);
  if (size < sizes_.lower || size > sizes_.upper) last_record_ = time;
  sizes_ = {std::min(sizes_.lower, size), std::max(sizes_.upper, size)};
  return time - last_record_ >= share_at_rest * time;
}

// The range of u. It is kept well above rounding where u is constant, or tends to 0.
double Settling::size_of(const Field& u) {
  const Interval range = extent(u);
  const double value = std::max(-range.lower, range.upper);
  largest_value_ = std::max(largest_value_, value);
  return std::max({range.width(), 1e-3 * value, 1e-6 * largest_value_});
}

bool Settling::has_run_out(double time) const {
  const bool decays = discount_ > 0 && discount_ * time < enough_decays;
  return static_cast<double>(calls_) > (decays ? most_extension : 1) * most_steps_;
}

void Settling::judge_with_discount(double time, double size) {
  if (residual_ <= recent_.residual / 2) recent_ = {time, residual_};
  const bool has_stalled = discount_ * (time - recent_.time) > stalled_decays;
  goal_ = discount_ * size * (has_stalled ? flicker : bounded_error);
  creeps_ = has_stalled && has_run_out(time) && residual_ <= discount_ * size * most_creep;
}

void Settling::judge_by_decay(double time, double size, double previous_residual) {
  if (time >= 2 * recent_.time) earlier_ = std::exchange(recent_, {time, residual_});
  const double power =
      earlier_.time > 0 ? std::log(earlier_.residual / residual_) / std::log(time / earlier_.time)
                        : 0;
  // A residual that does not fall is accepted if it would need 100 times as long to matter.
  goal_ = estimated_error * size / time * (power > 1.01 ? std::min(power - 1, 1.0) : 0.01);
  if (decays_fast_ && power > 2 && residual_ < fast_decay * previous_residual)
    goal_ = error_after_fast_decay * size / time;
  const bool is_late = static_cast<double>(calls_) > share_before_creep * most_steps_;
  creeps_ = has_run_out(time) ? residual_ * time <= most_creep * size
                              : is_late && power <= 1 && residual_ * time <= flicker * size;
}

void Settling::observe(const Field& u, double time) {
  if (calls_++ % steps_per_look != 0) return;
  const bool is_at_rest = !waits_for_set_ || set_is_at_rest(u, time);
  if (calls_ > 1) {
    double change = 0;
    for (std::size_t i = 0; i < u.owned(); ++i)
      change = std::max(change, std::abs(u[i] - last_[i]));
    const double previous = std::exchange(residual_, max_over_ranks(change) / (time - last_time_));
    largest_ = std::max(largest_, residual_);
    if (tolerance_) {
      goal_ = *tolerance_;
    } else if (discount_ > 0) {
      judge_with_discount(time, size_of(u));
    } else {
      judge_by_decay(time, size_of(u), previous);
    }
    creeps_ = creeps_ && residual_ > goal_ && is_at_rest;
    done_ = creeps_ || (residual_ <= goal_ && is_at_rest);
  }
  if (!done_ && has_run_out(time)) {
    const std::string reason =
        residual_ <= goal_
            ? "the set u <= 0 still moves"
            : fmt::format(
                  "it still changes by {:.3g} per unit of time, and the tolerance is {:.3g}",
                  residual_, goal_);
    throw RunError(fmt::format(
        "u has not settled by t = {:g}: {}. There may be no steady state. Give Time/End time a "
        "number, or raise Time/Tolerance.",
        time, reason));
  }
  last_ = u;
  last_time_ = time;
}

double Settling::progress() const {
  if (done_ || !(residual_ < largest_)) return done_ ? 1 : 0;
  return std::clamp(std::log(largest_ / residual_) / std::log(largest_ / goal_), 0.0, 1.0);
}

void Settling::report(Report& report) const {
  report.figures["residual"] = residual_;
  if (discount_ > 0 && residual_ < infinity) report.figures["steady_error"] = residual_ / discount_;
  if (!creeps_) return;
  report.warnings.add(
      "creep", fmt::format("u has not settled: at t = {:g} it still changes by {:.3g} per unit of "
                           "time, and that hardly falls. Numerical viscosity makes values creep "
                           "so. Refine the mesh and compare, or give Time/End time a number.",
                           last_time_, residual_));
}

void Settling::persist(const Archive& archive) {
  archive.keep("state", sizes_, last_record_, last_time_, calls_, residual_, largest_, done_);
  archive.keep("error", goal_, largest_value_, recent_.time, recent_.residual, earlier_.time,
               earlier_.residual, creeps_);
  if (calls_ > 0) archive.keep_field("last", last_);
}

}  // namespace hjsolve
