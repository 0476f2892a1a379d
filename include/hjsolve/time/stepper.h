// The one interface between the time loop and everything that can take a step.
#pragma once

#include <cstddef>

#include "hjsolve/base/archive.h"
#include "hjsolve/base/field.h"
#include "hjsolve/base/report.h"

namespace hjsolve {

struct StepLimits {
  /// The largest step that is provably monotone.
  double monotone = infinity;
  /// The step of CFL number 1: the monotone limit, or Euler's if the stepper has none.
  double cfl_unit = infinity;
  /// The largest that an automatic step should be for the sake of accuracy.
  double accurate = infinity;
  // A scheme of second order sets the next two for stabilised steps. Its Euler limit is `monotone`.
  /// The longest stabilised step under which the terms of first order stay stable, or 0 if the
  /// scheme does not tell them from the others.
  double transport = 0;
  /// The Euler limit of a typical cell.
  double typical = 0;
  /// If `accurate` comes from the error estimate of a stabilised step, Euler's limit. Otherwise 0.
  double euler_if_estimated = 0;
};

class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Starts a step from the state `u` at `time`.
  virtual StepLimits limits(const Field& u, double time) = 0;

  /// Finishes the step that `limits` started, and returns whether it was within the monotone limit,
  /// which a later stage can lower. If it was not, `u` changes only if the caller insists.
  virtual bool advance(Field& u, double time, double step, bool insist) = 0;

  /// How many times the whole field has been evaluated.
  [[nodiscard]] virtual std::size_t stages() const = 0;

  /// How much of a step of this size the solution really advances by, on average.
  [[nodiscard]] virtual double clock_rate(double /*step*/) const { return 1; }

  /// How much the latest step weighed the rate at its end, against that at its start.
  [[nodiscard]] virtual double share_of_end() const { return 0; }

  virtual void report(Report& /*report*/) const {}

  /// Saves or loads what it carries from step to step. Its scheme has been loaded before it.
  virtual void persist(const Archive& archive) = 0;
};

}  // namespace hjsolve
