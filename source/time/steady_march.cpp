#include "hjsolve/time/steady_march.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/time/linear_solver.h"

namespace hjsolve {
namespace {

// The residual is the largest rate, times the time to cross the domain or the last step if that is
// longer, over the spread of u.
constexpr double steady_tolerance = 1e-9;
constexpr double steady_rounding = 32 * std::numeric_limits<double>::epsilon();
constexpr double growth = 4;
constexpr std::size_t most_steps = 200;
constexpr int most_failed_steps = 8;
// A step that needs more of the slow fallback than this is retried with a shorter one.
constexpr std::size_t sweeps_per_step = 400;

[[noreturn]] void fail(double rate) {
  throw RunError(fmt::format(
      "there is no steady state: u keeps {} at a rate of {:.3g}. It needs Dirichlet values that "
      "characteristics start from, and at each point some gradient at which H is 0.",
      rate > 0 ? "rising" : "falling", std::abs(rate)));
}

}  // namespace

SteadyMarch::SteadyMarch(Linearisable& scheme, const Field& shape, double resolution,
                         double spacing)
    : scheme_(scheme),
      solver_(scheme, shape),
      resolution_(resolution),
      spacing_(spacing),
      rate_(shape) {
  load_linear_solvers();
}

Interval SteadyMarch::measure(const Field& u) {
  scheme_.rate(u, 0, rate_, Adaptation::Follow);
  const Interval values = extent(u);
  const double noise = steady_rounding * std::max(-values.lower, values.upper);
  for (std::size_t i = 0; i < u.owned(); ++i) {
    if (std::abs(rate_[i]) <= noise * scheme_.diagonal().total[i]) rate_[i] = 0;
  }
  return extent(rate_);
}

bool SteadyMarch::is_at_rest(const Field& u, double drift) {
  Interval values{infinity, -infinity};
  double largest = 0;
  for (std::size_t i = 0; i < u.owned(); ++i) {
    if (std::abs(rate_[i]) > drift) continue;
    values = {std::min(values.lower, u[i]), std::max(values.upper, u[i])};
    largest = std::max(largest, std::abs(rate_[i]));
  }
  values = hull_over_ranks(values);
  largest = max_over_ranks(largest);
  const double horizon = std::max(last_step_, resolution_ * scheme_.diagonal().typical_limit);
  residual_ =
      largest == 0 ? 0 : largest * horizon / std::max(values.width(), 1e-6 * initial_spread_);
  return residual_ <= steady_tolerance;
}

// The longest step is far longer than a signal takes to cross the domain at the slowest speed.
double SteadyMarch::longest_step() const {
  const Diagonal& diagonal = scheme_.diagonal();
  double slowest = 0;
  for (const double total : diagonal.total) slowest = std::max(slowest, total > 0 ? 1 / total : 0);
  return resolution_ * std::min(1e3 * max_over_ranks(slowest), 1e7 * diagonal.typical_limit);
}

void SteadyMarch::mark_drifting(Field& u, double largest_rate) {
  const double drift = 1e-3 * std::abs(largest_rate);
  bool some_move = false;
  for (std::size_t i = 0; i < u.owned(); ++i) {
    some_move = some_move || (scheme_.diagonal().total[i] > 0 && std::abs(rate_[i]) <= drift);
  }
  // Only the drifting values needed such long steps, so the residual of the others ignores them.
  last_step_ = 0;
  if (!on_any_rank(some_move) || !is_at_rest(u, drift)) fail(largest_rate);
  for (std::size_t i = 0; i < u.owned(); ++i) {
    if (std::abs(rate_[i]) > drift) u[i] = std::copysign(infinity, rate_[i]);
  }
  scheme_.constrain(u, 0);
}

void SteadyMarch::run(Field& u, double /*target*/, const Observer& after_step) {
  if (steps_ == 0) initial_spread_ = extent(u).width();
  while (failures_ < most_failed_steps && steps_ < most_steps) {
    const Interval rates = measure(u);
    const double largest = rates.upper > -rates.lower ? rates.upper : rates.lower;
    if (is_at_rest(u, infinity)) return;
    // By the comparison principle, rates that all have one sign keep it, so u never comes to rest.
    if (!has_reaction_ && (rates.lower > 0 || rates.upper < 0)) fail(largest);
    if (step_ == 0) {
      // Flat data may have no speeds yet, so the rate limits the first step too.
      step_ =
          std::min(resolution_ * scheme_.diagonal().typical_limit, spacing_ / std::abs(largest));
    }
    // u may simply have a long way to go from its initial value to the prescribed ones.
    const bool longest =
        step_ >= longest_step() && std::abs(largest) * step_ > 10 * initial_spread_;
    stalled_ = longest && std::abs(largest) > 0.9 * previous_rate_ ? stalled_ + 1 : 0;
    if (stalled_ == 3) return mark_drifting(u, largest);
    if (solver_.solve(u, 0, step_, sweeps_per_step)) {
      previous_rate_ = std::abs(largest);
      last_step_ = step_;
      ++steps_;
      if (!longest) step_ *= growth;
      after_step();
    } else {
      step_ /= growth;
      ++failures_;
    }
  }
  throw RunError(fmt::format(
      "no steady state was found: after {} steps the residual is still {:.3g}. Check that H is "
      "continuous in p, and give an End time to see how u behaves.",
      steps_, residual_));
}

double SteadyMarch::progress(double /*end_time*/) const {
  return std::clamp(std::log(residual_) / std::log(steady_tolerance), 0.0, 1.0);
}

void SteadyMarch::report(Report& report) const {
  report.figures["residual"] = residual_;
  solver_.report(report);
}

void SteadyMarch::persist(const Archive& archive) {
  archive.keep("march", steps_, step_, last_step_, initial_spread_, residual_);
  archive.keep("stall", previous_rate_, stalled_, failures_);
  solver_.persist(archive);
}

}  // namespace hjsolve
