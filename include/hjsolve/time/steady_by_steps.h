// Finds a steady state by steps in time, for a scheme that has no Jacobian. Its own time stays 0.
#pragma once

#include <memory>
#include <utility>
#include "hjsolve/time/time_loop.h"

namespace hjsolve {

class SteadyBySteps : public Solver {
 public:
  /// `resolution` is the number of nodes across the domain.
  SteadyBySteps(std::unique_ptr<Stepper> stepper, double resolution)
      : stepper_(std::move(stepper)), loop_(*stepper_, rule(resolution)) {}

  [[nodiscard]] std::size_t steps() const override { return loop_.steps(); }
  [[nodiscard]] std::size_t stages() const override { return loop_.stages(); }
  [[nodiscard]] double progress(double /*end_time*/) const override { return loop_.progress(0); }
  void report(Report& report) const override { loop_.report(report); }
  void persist(const Archive& archive) override { loop_.persist(archive); }

 private:
  static StepRule rule(double resolution) {
    StepRule until_settled;
    until_settled.most_steps_to_settle = steps_to_settle(resolution);
    until_settled.decays_fast = true;
    return until_settled;
  }

  void run(Field& u, double target, const Observer& after_step) override {
    loop_.advance_to(u, target, after_step);
  }

  std::unique_ptr<Stepper> stepper_;
  TimeLoop loop_;
};

}  // namespace hjsolve
