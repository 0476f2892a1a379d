// Motion by curvature, and redistancing, against circles and spheres.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "schemes/whole_equation/common.h"

namespace hjsolve::testing {
namespace {

const std::string radius_in_square = "norm(x - 0.5, y - 0.5)";

Settings circle_of(const std::string& radius, const std::string& hamiltonian,
                   const std::string& end) {
  return equation(hamiltonian, radius_in_square + " - " + radius, end);
}

TEST(Curvature, ShrinksACircle) {
  const Settings problem = circle_of("0.35", "0", "0.03") + Settings{"Problem/Curvature=1"};
  const double radius = std::sqrt(0.35 * 0.35 - 2 * 0.03);
  const auto grid = solve({}, problem + grid_of_square(50));
  EXPECT_LT(record("grid", miss_of_circle(*grid, radius)), 0.02 / 20);
  EXPECT_THAT(grid->report().warnings, IsEmpty());
  EXPECT_LT(
      record("mesh", miss_of_circle(*solve({}, problem + mesh_of_square(50) + all_open), radius)),
      0.02 / 20);
}

// The gradient vanishes at the centre.
TEST(Curvature, IsOfSecondOrderUpToAMinimum) {
  const std::string exact = "exp((x - 0.5)^2 + (y - 0.5)^2 + 2*t)";
  const Settings problem =
      with_solution("0", exact, "0.03") + prescribed(exact) + Settings{"Problem/Curvature=1"};
  EXPECT_GT(record("grid", on_grids(problem).order), 1.8);
  EXPECT_GT(record("mesh", on_meshes(problem).order), 1.7);
  EXPECT_LT(errors_of(*solve({}, problem + mesh_of_square(40))).linf, 2 / 40.0 / 40);
}

TEST(Curvature, LeavesFlatDataAndStraightRidges) {
  for (const char* data : {"1", "abs(x - 0.5)", "x > 0.4"}) {
    const Settings problem =
        with_solution("0", data, "0.1") + all_walls + Settings{"Problem/Curvature=1"};
    EXPECT_LT(errors_of(*solve({}, problem + grid_of_square(20))).linf, 1e-14) << data;
  }
}

TEST(Curvature, IsTheSameInAnyUnitsOfU) {
  for (const Settings& domain : {grid_of_square(20), mesh_of_square(20)}) {
    const auto front = [&](const std::string& factor) {
      const Settings problem = equation("0", factor + "*(norm(x - 0.5, y - 0.5) - 0.35)", "0.02");
      return front_along(*solve({}, problem + domain + all_walls + Settings{"Problem/Curvature=1"}),
                         {0.5, 0.5}, {1, 0}, 0.49);
    };
    EXPECT_NEAR(front("2^-30"), front("2^30"), 1e-8);
  }
}

TEST(Curvature, ShrinksASphere) {
  const std::string exact = "sqrt((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2 + 4*t) - 0.4";
  const Settings problem =
      with_solution("0", exact, "0.015") + prescribed(exact) + Settings{"Problem/Curvature=1"};
  const auto solid = [](double h) {
    return Settings{"Domain/Mesh file=" + script("cube", "h", h).string()};
  };
  EXPECT_GT(record("grid", converge(problem, cube(3, "0", "1", 12), cube(3, "0", "1", 24)).order),
            1.7);
  EXPECT_GT(record("mesh", converge(problem, solid(0.12), solid(0.06)).order), 1.4);
}

// A circle of latitude moves by z' = z.
TEST(Curvature, IsGeodesicOnASurface) {
  const Settings problem = with_solution("0", "exp(-t)*z", "0.1") + Settings{"Problem/Curvature=1"};
  const auto run = solve(script("sphere", "h", 0.1), problem);
  EXPECT_NEAR(value_at(*run, {0.8, 0, 0.6}), 0.6 * std::exp(-0.1), 2e-3);
}

// The handle lies within the dumbbell and outlasts its own cylinder, which is gone at 0.15^2 / 2.
// The weights outlast their own spheres, which are gone at 0.4^2 / 4.
TEST(Curvature, PinchesADumbbellOff) {
  const auto before = solve_example("second-order/dumbbell", {"Time/End time=0.009"});
  EXPECT_LT(value_at(*before, {0, 0, 0}), 0);
  const auto after = solve_example("second-order/dumbbell");
  EXPECT_GT(value_at(*after, {0, 0, 0}), 0);
  EXPECT_LT(value_at(*after, {0.6, 0, 0}), 0);
  EXPECT_LT(value_at(*after, {-0.6, 0, 0}), 0);
}

// R' = 1 - L / R, so t = R - R0 + L log((R - L) / (R0 - L)).
TEST(Curvature, SlowsAFlameByItsMarksteinLength) {
  const Settings flame = circle_of("0.15", "sqrt(px^2 + py^2)", "0.25 + 0.05*log(3.5)") + all_open +
                         Settings{"Problem/Curvature=0.05"};
  EXPECT_LT(record("grid", miss_of_circle(*solve({}, flame + grid_of_square(50)), 0.4)), 0.02 / 10);
  // p1 is of first order here, since b covers its viscosity only along the front.
  const double coarse = miss_of_circle(*solve({}, flame + mesh_of_square(25)), 0.4);
  EXPECT_LT(record("mesh", miss_of_circle(*solve({}, flame + mesh_of_square(50)), 0.4)),
            std::min(0.6 * coarse, 0.02));
}

TEST(Curvature, HasASteadyStateThatIsTheArrivalTime) {
  const std::string exact = "(0.5 - (x - 0.5)^2 - (y - 0.5)^2)/2";
  const Settings problem = equation("-1", "0", "steady") + prescribed(exact) +
                           Settings{"Problem/Curvature=1", "Problem/Exact solution=" + exact};
  EXPECT_LT(on_grids(problem).error, 1e-7);
  EXPECT_GT(on_meshes(problem).order, 1.7);
}

TEST(Curvature, IsRefusedWhereItIsNegative) {
  EXPECT_THAT(refusal_of(equation("0", "x", "1") + grid_of_square(10) +
                         Settings{"Problem/Curvature=0.45 - x"}),
              AllOf(HasSubstr("Curvature"), HasSubstr("negative"), HasSubstr("(0.5, 0)")));
}

TEST(Redistancing, MovesACircleByUnderATenthOfACellInAHundred) {
  for (const Settings& domain : {grid_of_square(30), mesh_of_square(30)}) {
    for (const std::string& data :
         {radius_in_square + " - 0.3", "7*(" + radius_in_square + "^2 - 0.09)"}) {
      const auto run =
          solve({}, equation("0", data, "1") + domain +
                        Settings{"Time/Reinitialise=0.01",
                                 "Problem/Exact solution=" + radius_in_square + " - 0.3"});
      EXPECT_EQ(run->report().figures.at("redistancings"), 100);
      EXPECT_LT(record("cells", 30 * miss_of_circle(*run, 0.3)), 0.1);
      EXPECT_LT(30 * errors_of(*run).l1, 0.1);
    }
  }
}

TEST(Redistancing, LeavesCornersAndSmallCirclesInPlace) {
  for (const Settings& domain : {grid_of_square(40), mesh_of_square(40)}) {
    for (const char* distance :
         {"norm(x - 0.507, y - 0.489) - 0.025", "norm(x - 0.507, y - 0.489) - 0.05",
          "max(abs(x - 0.507), abs(y - 0.489)) - 0.2"}) {
      const Settings still = equation("0", distance, "1") + domain;
      const auto before = solve({}, still);
      const auto after = solve({}, still + Settings{"Time/Reinitialise=0.01"});
      for (int k = 0; k < 16; ++k) {
        const Position unit{std::cos(pi * k / 8), std::sin(pi * k / 8)};
        EXPECT_NEAR(front_along(*after, {0.507, 0.489}, unit, 0.4),
                    front_along(*before, {0.507, 0.489}, unit, 0.4), 0.1 / 40);
      }
    }
  }
}

TEST(Redistancing, KeepsAMovingFrontOnItsWay) {
  const Settings growing =
      equation("sqrt(px^2 + py^2)", "tanh(8*(" + radius_in_square + " - 0.2))", "0.2") +
      Settings{"Time/Reinitialise=0.02"};
  const auto run = solve({}, growing + grid_of_square(50));
  EXPECT_LT(50 * miss_of_circle(*run, 0.4), 0.1);
  EXPECT_NEAR(value_at(*run, {0.5, 0.5}), -0.4, 0.02);
  EXPECT_THAT(run->report().warnings, IsEmpty());
}

TEST(Redistancing, TakesJumpsExactZerosAndNoFront) {
  const Settings often{"Time/Reinitialise=0.5"};
  const auto at_end = [&](const char* data) {
    return value_at(*solve({}, equation("0", data, "1") + often + cube(2, "0", "1", 10)), {1, 0.5});
  };
  EXPECT_NEAR(at_end("sign(x - 0.45)"), 0.55, 1e-3);
  EXPECT_NEAR(at_end("5*(x - 0.5)"), 0.5, 1e-9);
  EXPECT_EQ(at_end("2 + x"), 3);
  EXPECT_THAT(codes_of(equation("px^2", "x - 0.5", "1") + often + cube(2, "0", "1", 10)),
              Contains("redistancing"));
}

}  // namespace
}  // namespace hjsolve::testing
