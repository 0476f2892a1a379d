#include "hjsolve/time/lagged.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"

namespace hjsolve {
namespace {

// Burgers' shock is slow by about z / 7, at a small CFL number z.
constexpr double z_per_lag = 7;

}  // namespace

Lagged::Lagged(Conservative& scheme, const Field& shape, double allowed_lag)
    : scheme_(scheme), accurate_z_(z_per_lag * allowed_lag), rate_(shape), change_(shape.owned()) {}

StepLimits Lagged::limits(const Field& u, double time) {
  scheme_.rate(u, time, rate_, Adaptation::Follow);
  ++evaluations_;
  const double limit = scheme_.diagonal().euler_limit;
  return {infinity, limit, accurate_z_ * limit};
}

// The system is solved for the change of u, so that a steady state stays one to the last bit.
bool Lagged::advance(Field& u, double time, double step, bool insist) {
  insisted_ = insisted_ || insist || step > 1.001 * accurate_z_ * scheme_.diagonal().euler_limit;
  limits(u, time + step);
  for (std::size_t i = 0; i < change_.size(); ++i) change_[i] = step * rate_[i];
  if (!solver_.solve(scheme_.secant(u, time + step), step, change_)) {
    throw RunError(
        fmt::format("the implicit step from t = {:g} has no finite solution. Give a smaller "
                    "Time/Step than {:g}.",
                    time, step));
  }
  for (std::size_t i = 0; i < change_.size(); ++i) u[i] += change_[i];
  scheme_.constrain(u, time + step);
  measure_defect(u, time + step, step);
  return true;
}

void Lagged::measure_defect(const Field& u, double time, double step) {
  scheme_.rate(u, time, rate_, Adaptation::Keep);
  ++evaluations_;
  const std::vector<double>& widths = scheme_.widths();
  double gained = 0;
  double misplaced = 0;
  double moved = 0;
  for (std::size_t i = 0; i < change_.size(); ++i) {
    const double defect = widths[i] * (change_[i] - step * rate_[i]);
    gained += defect;
    misplaced += std::abs(defect);
    moved += widths[i] * std::abs(change_[i]);
  }
  gained_ += gained;
  misplaced_ += misplaced;
  moved_ += moved;
}

void Lagged::report(Report& report) const {
  report.figures["conservation_defect"] = gained_;
  if (!insisted_ || misplaced_ <= 1e-8 * moved_) return;
  report.warnings.add(
      "not-conservative",
      fmt::format("nonstandard-implicit is not conservative, and moves shocks at the wrong speed: "
                  "its conservation defect is a mass of {:.3g}, and cell by cell {:.2g}% of all "
                  "change. Refining the mesh and the step together does not cure that. Set "
                  "Time/Integrator = nonstandard-iterated, or the step to auto.",
                  gained_, 100 * misplaced_ / moved_));
}

}  // namespace hjsolve
