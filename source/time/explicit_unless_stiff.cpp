#include "hjsolve/time/explicit_unless_stiff.h"

#include <utility>

namespace hjsolve {
namespace {

// An implicit step takes as long as up to 130 explicit ones; see docs/verification/performance.md.
constexpr double implicit_cost = 150;

}  // namespace

ExplicitUnlessStiff::ExplicitUnlessStiff(Linearisable& scheme, const Field& shape,
                                         std::function<double()> accurate_step)
    : scheme_(scheme),
      accurate_step_(std::move(accurate_step)),
      explicit_(scheme, shape, 1),
      owned_(shape.owned()),
      ghosts_(shape.size() - shape.owned()) {}

bool ExplicitUnlessStiff::is_stiff() const {
  return accurate_step_() > implicit_cost * scheme_.diagonal().euler_limit;
}

StepLimits ExplicitUnlessStiff::limits(const Field& u, double time) {
  const StepLimits limits = explicit_.limits(u, time);
  may_be_implicit_ = is_stiff();
  return may_be_implicit_ ? StepLimits{infinity, limits.cfl_unit, accurate_step_()} : limits;
}

bool ExplicitUnlessStiff::advance(Field& u, double time, double step, bool insist) {
  was_implicit_ = may_be_implicit_ && step > scheme_.diagonal().euler_limit;
  if (!was_implicit_) return explicit_.advance(u, time, step, insist);
  if (!implicit_) implicit_.emplace(scheme_, u);
  ++implicit_steps_;
  return implicit_->advance(u, time, step, insist);
}

std::size_t ExplicitUnlessStiff::stages() const {
  return explicit_.stages() + (implicit_ ? implicit_->stages() : 0);
}

void ExplicitUnlessStiff::report(Report& report) const {
  if (!implicit_) return;
  report.figures["implicit_steps"] = static_cast<double>(implicit_steps_);
  report.notes.emplace_back(
      "Steps were implicit, and as long as a cell of the mean size allows, since the smallest "
      "cells made explicit ones far dearer. Time/Integrator = euler resolves those cells in time "
      "too.");
  implicit_->report(report);
}

void ExplicitUnlessStiff::persist(const Archive& archive) {
  explicit_.persist(archive);
  archive.keep("implicit_steps", implicit_steps_);
  if (implicit_steps_ == 0) return;
  if (!implicit_) implicit_.emplace(scheme_, Field(owned_, ghosts_));
  implicit_->persist(archive.part("implicit"));
}

}  // namespace hjsolve
