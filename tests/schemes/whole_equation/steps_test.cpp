// The steps that free a diffusion from the parabolic limit.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "schemes/whole_equation/common.h"

namespace hjsolve::testing {
namespace {

TEST(StabilisedSteps, HaveNoParabolicLimitAndALikeError) {
  const Settings heat = diffusing("1", "exp(-2*pi^2*t)*cos(pi*x)*cos(pi*y)", "0.05") + all_walls +
                        grid_of_square(160);
  const auto cheap = solve({}, heat);
  const auto plain = solve({}, heat + Settings{"Time/Integrator=ssp-rk2"});
  EXPECT_LT(6 * cheap->solver().stages(), plain->solver().stages());
  EXPECT_LT(errors_of(*cheap).l1, 2 * errors_of(*plain).l1);
}

// Values that change on the sides neither call for many steps nor cost the order.
TEST(StabilisedSteps, StayLongBesideDirichletValuesThatChange) {
  const std::string exact = "exp(-2*pi^2*t)*cos(pi*x)*cos(pi*y)";
  for (const Settings& domain : {grid_of_square(100), mesh_of_square(80)}) {
    const Settings heat = diffusing("1", exact, "0.05") + prescribed(exact) + domain;
    const auto cheap = solve({}, heat);
    const auto plain = solve({}, heat + Settings{"Time/Integrator=ssp-rk2"});
    EXPECT_LT(6 * cheap->solver().stages(), plain->solver().stages());
    EXPECT_LT(errors_of(*cheap).l1, 2 * errors_of(*plain).l1);
  }
}

// The heat is the integral of the source, which a step over the pulse would miss.
TEST(StabilisedSteps, JumpOverNoPulse) {
  const auto run =
      solve({}, equation("-exp(-((t - 0.617)/0.004)^2)/0.004/sqrt(pi)", "cos(pi*x)", "1") +
                    all_walls + cube(1, "0", "1", 400) + Settings{"Problem/Diffusion=1"});
  EXPECT_NEAR(value_at(*run, {0.5}), 1, 1e-4);
}

// The side is held at 1 for a time, so u is the difference of two error functions.
TEST(StabilisedSteps, JumpOverNoSwitchOfADirichletValue) {
  const auto run = solve({}, equation("0", "0", "0.1") + cube(1, "0", "1", 200) +
                                 Settings{"Problem/Diffusion=1", "Boundary/Wall=xmax",
                                          "Boundary/Dirichlet=xmin: (t > 0.0911)*(t < 0.0923)"});
  const auto since = [](double time) { return std::erfc(0.1 / std::sqrt(4 * (0.1 - time))); };
  EXPECT_NEAR(value_at(*run, {0.1}), since(0.0911) - since(0.0923), 3e-4);
}

// A source that is switched on and off has no time scale. Diffusion keeps the mean of u.
TEST(StabilisedSteps, JumpOverNoSwitchOfASourceUnderAWeakDiffusion) {
  for (const char* source : {"-(t > 0.611)*(t < 0.621)", "-(t > 0.777)*(t < 0.787)"}) {
    const auto run = solve({}, equation(source, "0", "1") + all_walls + cube(1, "0", "1", 200) +
                                   Settings{"Problem/Diffusion=0.02", "Time/Integrator=rkc"});
    EXPECT_NEAR(value_at(*run, {0.5}), 0.01, 1e-3);
  }
}

// Ahead of a spreading step u is all but constant, and the filter extrapolates there.
TEST(StabilisedSteps, KeepAJumpWithinItsBoundsAndNearTheErrorFunction) {
  const auto run =
      solve({}, equation("0", "sign(x)", "0.01") + all_walls + cube(1, "-1", "1", 2001) +
                    Settings{"Problem/Diffusion=1", "Problem/Exact solution=erf(x/0.2)"});
  EXPECT_GT(run->report().figures.at("stabilised_steps"), 10);
  EXPECT_TRUE((Interval{-1 - 1e-9, 1 + 1e-9}.contains(extent(run->u()))));
  EXPECT_LT(errors_of(*run).linf, 2e-5);
  EXPECT_THAT(run->report().warnings, IsEmpty());
}

TEST(StabilisedSteps, TakeTheUsersStepAtSecondOrder) {
  const Settings heat =
      diffusing("1", "exp(-pi^2*t)*cos(pi*x)", "0.2") + all_walls + cube(1, "0", "1", 400);
  const auto error = [&](const char* step) {
    const auto run = solve({}, heat + Settings{std::string("Time/Step=") + step});
    EXPECT_THAT(run->report().warnings, IsEmpty());
    return errors_of(*run).l1;
  };
  EXPECT_NEAR(std::log2(error("0.02") / error("0.01")), 2, 0.2);
}

TEST(ImplicitSteps, TakeDiffusionOnAMesh) {
  const Settings implicit = viscous_burgers + all_walls + mesh_of_square(30) +
                            Settings{"Time/Integrator=nonstandard-iterated"};
  const auto error = [&](const char* step) {
    return errors_of(*solve({}, implicit + Settings{step})).l1;
  };
  EXPECT_NEAR(std::log2(error("Time/Step=0.1") / error("Time/Step=0.05")), 1, 0.15);
}

}  // namespace
}  // namespace hjsolve::testing
