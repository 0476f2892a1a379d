// What auto picks for games and tubes in three dimensions and more, and the upwind flux.
#include <gmock/gmock.h>

#include <random>

#include "hjsolve/base/extent.h"
#include "support/boxes.h"

namespace hjsolve::testing {
namespace {

using ::testing::HasSubstr;

const Settings mass_against_wind =
    Settings{"Problem/Equation=control",
             "Problem/Dynamics=x2; a + c; x4; b + d",
             "Problem/Controls=a in [-1, 1]; b in [-1, 1]",
             "Problem/Disturbances=c in [-0.25, 0.25]; d in [-0.25, 0.25]",
             "Problem/Initial value=sd_ball(x1, x3, 1)",
             "Domain/Lower corner=-3, -2, -3, -2",
             "Domain/Upper corner=3, 2, 3, 2",
             "Domain/Cells=20, 20, 20, 20",
             "Time/End time=0.8",
             "Output/Frames=1"};

TEST(LongSteps, AreTakenWhereTheSolutionHasKinks) {
  const auto integrator_for = [](int dimension, const std::string& h, const Settings& more = {}) {
    return prepare(equation(h, "x1", "1") + cube(dimension, "0", "1", 4) + more)
        ->method()
        .integrator;
  };
  EXPECT_EQ(integrator_for(3, "abs(p1) + x1*p2"), "ssp-rk43");
  EXPECT_EQ(integrator_for(3, "p1^2", {"Problem/Reach=at any time"}), "ssp-rk43");
  EXPECT_EQ(integrator_for(2, "abs(p1) + x1*p2"), "ssp-rk4");
  EXPECT_EQ(integrator_for(3, "p1 + x1*p2"), "ssp-rk4");
  EXPECT_EQ(integrator_for(3, "abs(p1)", {"Scheme/Reconstruction=weno5"}), "ssp-rk4");
  EXPECT_THAT(prepare(mass_against_wind)->describe_scheme(),
              ::testing::AllOf(HasSubstr("central-upwind, reconstruction weno5"),
                               HasSubstr("flux upwind")));
}

// By the time t the mass can be 0.75 t^2 / 2 off its drift, along each axis.
TEST(LongSteps, ErrNoMoreThanShortOnesWithAThirdOfTheStages) {
  const auto error_of = [](const Session& session) {
    double sum = 0;
    double count = 0;
    for (std::size_t i = 0; i < session.u().size(); ++i) {
      const Position x = grid_of(session).position(i);
      const auto gap = [&](int k) { return std::max(std::abs(x[k] + 0.8 * x[k + 1]) - 0.24, 0.0); };
      const double exact = std::hypot(gap(0), gap(2)) - 1;
      if (std::abs(exact) > 0.5) continue;
      sum += std::abs(session.u()[i] - exact);
      ++count;
    }
    return sum / count;
  };
  const auto fast = solved(mass_against_wind);
  const auto slow = solved(mass_against_wind + Settings{"Time/Integrator=ssp-rk4"});
  EXPECT_LT(error_of(*fast), 0.1 * 0.3);
  EXPECT_LE(error_of(*fast), error_of(*slow));
  EXPECT_LT(3 * fast->solver().stages(), slow->solver().stages());
}

// H(x, 0) = 0, so constants are solutions. The limiter yields to bends that the grid resolves, and
// may do so by a quarter of the share at which a run warns.
TEST(LongSteps, MakeNoNewExtremumOfRoughData) {
  const std::string speed = "(0.6 + 0.4*sin(977*x*x + 613*y*x + 331*y + 419*z*z))";
  for (const std::string h : {"(abs(px) + abs(py) + abs(pz))", "(abs(px + py) - abs(pz) + py)",
                              "sqrt(px^2 + py^2 + pz^2)", "(sqrt(px^2 + py^2 + pz^2) + px/2)"}) {
    for (const char* data : {"abs(sin(pi*x)) + abs(sin(pi*y))*abs(sin(pi*z))",
                             "abs(x - 0.5) < 0.1 && abs(y - 0.5) < 0.3 && abs(z - 0.5) < 0.3"}) {
      const auto session = prepare(equation(fmt::format("{}*{}", speed, h), data, "0.5") +
                                   cube(3, "0", "1", 20, true) + Settings{"Problem/Obstacle=-9"});
      const Interval before = extent(session->u());
      const double slack = 0.01 / 4 * before.width();
      session->finish();
      EXPECT_EQ(session->method().integrator, "ssp-rk43");
      EXPECT_GT(extent(session->u()).lower, before.lower - slack) << h << ", " << data;
      EXPECT_LT(extent(session->u()).upper, before.upper + slack) << h << ", " << data;
    }
  }
}

// Where p = 1 this H has no speed, and yet differs from H(0).
TEST(LongSteps, MoveAPlaneThatHasNoSpeed) {
  const auto session = solved(with_solution("(px - 1)^2 + py^2 + pz^2 - 1", "x + t", "0.5") +
                              cube(3, "0", "1", 6) + Settings{"Problem/Obstacle=-9"});
  EXPECT_EQ(session->method().integrator, "ssp-rk43");
  EXPECT_LT(errors_in(*session).linf, 1e-12);
}

// Each axis has its own solution: the least of u over an interval, and the greatest.
TEST(LongSteps, ConvergeToTheViscositySolutionOfASaddle) {
  const auto error_with = [](int cells) {
    const Settings saddle{"Problem/Exact solution=max(abs(x + t/2) - t, 0) + min(abs(y) + t, 1)",
                          fmt::format("Domain/Cells={0}, {0}, 3", cells),
                          "Boundary/Wall=ymin, ymax"};
    return errors_in(*solved(equation("abs(px) - px/2 - abs(py)", "abs(x) + abs(y)", "0.4") +
                             cube(3, "-1", "1", cells) + saddle))
        .l1;
  };
  EXPECT_LT(error_with(40), 0.1 * 2 / 40);
  EXPECT_LT(error_with(80), 0.6 * error_with(40));
}

TEST(UpwindFlux, IsExactOnPlanesAndMonotone) {
  const Settings first_order{"Scheme/Numerical flux=upwind", "Scheme/Reconstruction=first-order",
                             "Time/Step=0.002"};
  const std::string wall = "Boundary/Wall=xmin, xmax, ymin, ymax";
  EXPECT_LT(errors_in(*solved(with_solution("max(px, 2*py) - abs(px + py - 1)/2 + 3",
                                            "2*x - 3*y - 4*t", "0.1") +
                              cube(2, "0", "1", 5) + first_order))
                .linf,
            1e-12);
  std::mt19937 random(5);
  std::uniform_real_distribution<double> noise(0, 1);
  for (const char* h : {"y*px + (x - 0.5)*abs(px - y*py + 1) - abs(py)", "(x - 0.3)*px - abs(px)/2",
                        "min(px, -py) + abs(px)"}) {
    const Settings settings = equation(h, "0", "0.002") + cube(2, "0", "1", 9) + first_order +
                              Settings{wall, "Output/Frames=1"};
    const auto lower = prepare(settings);
    const auto upper = prepare(settings);
    for (std::size_t i = 0; i < lower->u().size(); ++i) {
      lower->u()[i] = noise(random);
      upper->u()[i] = lower->u()[i] + std::max(noise(random) - 0.5, 0.0);
    }
    lower->finish();
    upper->finish();
    for (std::size_t i = 0; i < lower->u().size(); ++i)
      EXPECT_LE(lower->u()[i], upper->u()[i] + 1e-15) << h;
  }
}

TEST(UpwindFlux, IsGodunovsAlongOneAxis) {
  const Settings line = equation("sin(9*x)*px + (x - 0.4)*abs(px)", "sin(20*x)", "0.2") +
                        cube(1, "0", "1", 60) +
                        Settings{"Scheme/Reconstruction=first-order", "Time/Step=0.005"};
  EXPECT_LT(difference(solved(line + Settings{"Scheme/Numerical flux=upwind"})->u(),
                       solved(line + Settings{"Scheme/Numerical flux=godunov"})->u())
                .linf,
            1e-12);
}

TEST(UpwindFlux, IsRefusedForAnHThatCurves) {
  EXPECT_THAT(refusal_of(equation("px^2", "x", "1") + cube(1, "0", "1", 9) +
                         Settings{"Scheme/Numerical flux=upwind"}),
              ::testing::AllOf(HasSubstr("Numerical flux"), HasSubstr("Set it to auto")));
}

}  // namespace
}  // namespace hjsolve::testing
