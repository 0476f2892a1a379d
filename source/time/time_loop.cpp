#include "hjsolve/time/time_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"

namespace hjsolve {
namespace {

constexpr double ceiling_growth = 1.25;
// A user's step stretches by this fraction, rather than leave a sliver before an output time.
constexpr double stretch = 1e-6;
// A step that is this many times below the limit at its start, and as many above that at its end,
// has made speeds that it knew nothing of, and is taken again.
constexpr double rejection_ratio = 4;
// A target that is a whole number of steps away takes no more for this much rounding.
constexpr double step_rounding = 1e-12;
constexpr double least_relative_step = 1e-13;

}  // namespace

TimeLoop::TimeLoop(Stepper& stepper, const StepRule& rule)
    : stepper_(stepper), rule_(rule), ceiling_(rule.first) {
  if (rule.tolerance || rule.most_steps_to_settle < infinity) settling_.emplace(rule);
}

double TimeLoop::progress(double end_time) const {
  return end_time == 0 && settling_ ? settling_->progress() : time_ / end_time;
}

void TimeLoop::take_over(const TimeLoop& earlier) {
  time_ = earlier.time_;
  steps_ = earlier.steps_;
  earlier_stages_ = earlier.stages();
  largest_step_ = earlier.largest_step_;
  // The speeds have built up as far as the earlier steps have.
  ceiling_ = std::max(ceiling_, earlier.ceiling_);
}

TimeLoop::Outcome TimeLoop::show(Field& u) {
  const Outcome outcome = watcher_ ? watcher_(u, time_) : Outcome::Unchanged;
  interrupted_ = outcome == Outcome::Interrupt;
  if (settling_) settling_->observe(u, time_);
  return outcome;
}

double TimeLoop::choose(const StepLimits& limits, double remaining) {
  if (rule_.fixed) return remaining <= (1 + stretch) * *rule_.fixed ? remaining : *rule_.fixed;
  const double allowed = std::min(rule_.step(limits), ceiling_);
  ceiling_ *= ceiling_growth;
  if (remaining == infinity) return allowed < infinity ? allowed : 1;
  // Equal steps to the target, so that none is much shorter than the others.
  const double count = std::ceil((1 - step_rounding) * remaining / allowed);
  return count <= 1 ? remaining : remaining / count;
}

bool TimeLoop::undo_if_too_long(Field& u, const StepLimits& limits) {
  const std::optional<Tentative> last = std::exchange(tentative_, std::nullopt);
  if (!last) return false;
  if (last->step <= rejection_ratio * limits.cfl_unit) {
    // The limits are those of u as it was before the watcher saw it.
    return show(u) != Outcome::Unchanged || has_settled();
  }
  u = before_;
  time_ = last->start;
  largest_step_ = last->largest_before;
  ceiling_ = last->step / rejection_ratio;
  --steps_;
  return true;
}

void TimeLoop::run(Field& u, double target, const Observer& after_step) {
  const bool insist = rule_.insists();

  if (rule_.most_steps_to_settle < infinity) target = infinity;
  if (target != leg_.target) leg_ = {time_, target, 0};
  if (settling_ && time_ == 0 && target > 0) settling_->observe(u, 0);
  interrupted_ = false;
  while (time_ < target && !has_settled() && !interrupted_) {
    const StepLimits limits = stepper_.limits(u, time_);
    if (undo_if_too_long(u, limits)) continue;
    const double remaining = target - time_;
    const double step = choose(limits, remaining);
    if (step != remaining && !(step > least_relative_step * (target < infinity ? target : time_))) {
      throw RunError(fmt::format(
          "the time step has shrunk to {:g} at t = {:g}: the speeds are too large to go on. Check "
          "Problem/Hamiltonian, Dynamics or Flux, and the data for jumps and singularities.",
          step, time_));
    }
    const bool tentative = !insist && step != remaining && rejection_ratio * step < limits.cfl_unit;
    if (tentative) before_ = u;
    if (!stepper_.advance(u, time_, step, insist)) {
      if (!insist) {
        ceiling_ = step / 2;
        continue;
      }
      ++unsafe_steps_;
      least_limit_ = std::min(least_limit_, limits.monotone);
    }
    if (tentative) tentative_ = {time_, step, largest_step_};
    // A product gathers no rounding error, as a sum of equal steps would.
    const double reached = rule_.fixed ? leg_.start + ++leg_.steps * *rule_.fixed : time_ + step;
    time_ = step == remaining ? target : reached;
    ++steps_;
    largest_step_ = std::max(largest_step_, step);
    if (!tentative) show(u);
    after_step();
  }
  if (!is_finite(extent(u))) {
    throw RunError(fmt::format(
        "the solution is not finite at t = {:g}. If you set Time/Step or Scheme/Viscosity, "
        "check-monotonicity gives safe values.",
        time_));
  }
}

void TimeLoop::report(Report& report) const {
  report.figures["largest_step"] = largest_step_;
  stepper_.report(report);
  if (settling_) settling_->report(report);
  if (largest_step_ > 1.01 * rule_.data_scale) {
    report.warnings.add(
        "unresolved-data",
        fmt::format(
            "the step of {:.3g} does not resolve the data: H, a bound or the Dirichlet values run "
            "through their range in a time of {:.3g}. Lower Time/Step, or set it to auto.",
            largest_step_, rule_.data_scale));
  }
  if (unsafe_steps_ == 0) return;
  report.warnings.add(
      "step-above-limit",
      fmt::format("{} of {} steps were not provably monotone, so the result may not be the "
                  "viscosity solution: the step reached {:.4g} and the limit fell to {:.4g}. Set "
                  "Time/Step, Time/CFL or Time/Integrator to auto, or see check-monotonicity.",
                  unsafe_steps_, steps_, largest_step_, least_limit_));
}

void TimeLoop::persist(const Archive& archive) {
  archive.keep("clock", time_, steps_, ceiling_, largest_step_);
  archive.keep("leg", leg_.start, leg_.target, leg_.steps);
  archive.keep("unsafe", unsafe_steps_, least_limit_);
  bool is_tentative = tentative_.has_value();
  Tentative last = tentative_.value_or(Tentative{});
  archive.keep("tentative", is_tentative, last.start, last.step, last.largest_before);
  if (is_tentative) {
    tentative_ = last;
    archive.keep_field("before", before_);
  }
  if (settling_) settling_->persist(archive.part("settling"));
  stepper_.persist(archive.part("stepper"));
}

}  // namespace hjsolve
