// The integrators and the time loop, on equations with one unknown.
#include "hjsolve/time/integrators.h"

#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/time/sparse_linearisable.h"
#include "hjsolve/time/time_loop.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

// u' = cos t - u, with a diagonal bound that may change at t = 0.5.
class Relaxation : public SparseLinearisable {
 public:
  explicit Relaxation(double late_bound = 1) : late_bound_(late_bound) {}

  void rate(const Field& u, double time, Field& result, Adaptation /*adaptation*/) override {
    result[0] = std::cos(time) - u[0];
    const double bound = time < 0.5 ? 1 : late_bound_;
    diagonal_ = {{bound}, {0.25}, 1 / bound, 1 / bound, diagonal_.revision + 1};
  }
  bool try_rate(const Field& u, double time, Field& result, Adaptation adaptation) override {
    rate(u, time, result, adaptation);
    return true;
  }
  [[nodiscard]] const Diagonal& diagonal() const override { return diagonal_; }
  const Jacobian& jacobian(const Field& /*u*/, double /*time*/) override { return jacobian_; }
  void constrain(Field& /*u*/, double /*time*/) override {}
  void report(const Field& /*u*/, Report& /*report*/) const override {}

 private:
  double late_bound_;
  Diagonal diagonal_;
  Jacobian jacobian_{{0, 1}, {0}, {-1}, {}};
};

struct Trial {
  Trial(const std::string& name, const StepRule& rule, double late_bound = 1)
      : scheme(late_bound),
        stepper(integrator(name).make(scheme, u, {100})),
        loop(*stepper, rule) {}

  Report to(double time) {
    loop.advance_to(u, time);
    Report report;
    loop.report(report);
    return report;
  }

  Relaxation scheme;
  Field u{1, 0};
  std::unique_ptr<Stepper> stepper;
  TimeLoop loop;
};

double error_at_one(const std::string& name, double step) {
  Trial trial(name, {step});
  trial.to(1);
  return std::abs(trial.u[0] - (std::cos(1.0) + std::sin(1.0) - std::exp(-1.0)) / 2);
}

TEST(Integrators, HaveTheirOrders) {
  for (const auto& [name, order] : {std::pair("euler", 1),
                                    {"ssp-rk2", 2},
                                    {"ssp-rk3", 3},
                                    {"ssp-rk4", 4},
                                    {"ssp-rk43", 3},
                                    {"nonstandard", 1},
                                    {"nonstandard-iterated", 1}}) {
    EXPECT_NEAR(std::log2(error_at_one(name, 0.01) / error_at_one(name, 0.005)), order, 0.05)
        << name;
  }
}

TEST(Nonstandard, AdvancesByPsiAndSaysSo) {
  Trial trial("nonstandard", {1.0});
  const Report report = trial.to(1);
  EXPECT_DOUBLE_EQ(trial.u[0], 1 / 1.25);
  EXPECT_DOUBLE_EQ(report.figures.at("clock_rate"), 1 / 1.25);
  EXPECT_THAT(report.warnings, ::testing::ElementsAre(::testing::HasSubstr("slow clock")));
}

TEST(TimeLoop, LandsExactlyOnEachTarget) {
  for (const StepRule& rule : {StepRule{0.07}, StepRule{{}, 0.013}}) {
    Trial trial("ssp-rk3", rule);
    for (const double target : {0.1, 1.0 / 3, 0.7}) {
      trial.to(target);
      EXPECT_EQ(trial.loop.time(), target);
    }
    EXPECT_EQ(trial.stepper->stages(), 3 * trial.loop.steps());
  }
}

TEST(TimeLoop, LeavesNoSliverOfAStep) {
  Trial trial("euler", {0.001});
  for (int frame = 1; frame <= 10; ++frame) trial.to(0.3 * frame);
  EXPECT_EQ(trial.loop.steps(), 3000);
}

TEST(TimeLoop, RetriesWhenALaterStageLowersTheLimit) {
  Trial automatic("ssp-rk2", {}, 100);
  const Report report = automatic.to(0.8);
  EXPECT_TRUE(report.warnings.empty());
  EXPECT_LT(report.figures.at("largest_step"), 0.5);
  EXPECT_GE(automatic.loop.steps(), 30);
  EXPECT_EQ(Trial("ssp-rk2", {0.8}, 100).to(0.8).warnings.size(), 1);
}

TEST(TimeLoop, StopsWhenTheStepCollapses) {
  EXPECT_THROW(Trial("euler", {{}, 0.3}, 1e20).to(1), RunError);
}

}  // namespace
}  // namespace hjsolve::testing
