// Control under noise, against closed forms.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "schemes/whole_equation/common.h"
#include "support/finished.h"

namespace hjsolve::testing {
namespace {

Settings noisy(const std::string& dynamics, const std::string& controls, const std::string& cost,
               const std::string& noise) {
  return {"Problem/Equation=control", "Problem/Dynamics=" + dynamics,
          "Problem/Controls=" + controls, "Problem/Running cost=" + cost, "Problem/Noise=" + noise};
}

Settings towards(const std::string& exact, const std::string& end) {
  return prescribed(exact) + Settings{"Problem/Initial value=" + exact,
                                      "Problem/Exact solution=" + exact, "Time/End time=" + end};
}

// Riccati's equation P' = 1 - P^2 has P = tanh(t), and the noise adds the integral of s^2 P.
TEST(Noise, AddsToTheCostOfALinearQuadraticProblem) {
  const Settings problem =
      noisy("a; b", "a in [-inf, inf]; b in [-inf, inf]", "(a^2 + b^2 + x^2 + y^2)/2", "0.5") +
      towards("tanh(t)*(x^2 + y^2)/2 + 0.25*log(cosh(t))", "0.5");
  EXPECT_LT(on_grids(problem).error, 1e-5);
  EXPECT_GT(record("mesh", on_meshes(problem).order), 1.6);
}

// With u = P x^2 / 2, the least of a P x + a^2 (1 + P) / 2 leaves P' = 1/2 - P^2 / (1 + P), so P
// = 1.
TEST(Noise, MayDependOnAnUnboundedControl) {
  const Settings problem =
      noisy("a", "a in [-inf, inf]", "a^2/2 + x^2/4", "a") + towards("x^2/2", "1");
  EXPECT_LT(errors_of(*solve({}, problem + cube(1, "-1", "1", 40))).linf, 1e-8);
}

TEST(Noise, GivesMertonsPortfolio) {
  const auto coarse = solve_example("second-order/merton", {"Domain/Cells=70"});
  const Finished fine("second-order/merton");
  EXPECT_GT(record("grid", std::log2(errors_of(*coarse).l1 / errors_of(*fine.session).l1)), 1.85);
  EXPECT_NEAR(fine.fields.at("control_a")[70], 0.625, 1e-3);

  const Settings on_mesh =
      noisy("(1 + x)*(0.05 + 0.05*a); 0", "a in [0, 2]", "0", "0.4*a*(1 + x)") +
      towards("-2*sqrt(1 + x)*exp(0.0328125*t)", "0.5");
  EXPECT_GT(record("mesh", converge(on_mesh, mesh_of_square(10), mesh_of_square(20)).order), 0.8);
}

// The noise is along (1, a), and the least of 1 + 2 a + a^2 is at the lower end of the set.
TEST(Noise, MayTurnWithTheControl) {
  const Settings problem =
      noisy("0; 0", "a in [0.5, 1]", "0", "1; a") + towards("exp(x + y + 1.125*t)", "0.2");
  // A singular A has second order if its direction is one of the lattice, and else first.
  EXPECT_GT(converge(problem, cube(2, "0", "1", 20), cube(2, "0", "1", 40)).order, 1.7);
  EXPECT_GT(on_grids(problem).order, 0.9);
  EXPECT_THAT(codes_of(problem + mesh_of_square(10)), Contains("controlled-anisotropy"));
}

// With D = s^2 / 2, D u'' - |u'| + 1 = 0 and u'(1/2) = 0.
TEST(Noise, GivesTheLeastMeanExitTime) {
  const Settings problem =
      noisy("a; b", "(a, b) in ball(1)", "1", "sqrt(0.2)") +
      Settings{"Time/End time=steady",
               "Problem/Exact solution=0.5 - abs(x - 0.5) + 0.1*(exp(-5) - exp(-10*abs(x - 0.5)))"};
  EXPECT_GT(record("grid", on_grids(problem + Settings{"Boundary/Dirichlet=xmin, xmax: 0",
                                                       "Boundary/Wall=ymin, ymax"})
                               .order),
            1.8);
  EXPECT_GT(
      record("mesh", on_meshes(problem + Settings{"Boundary/Dirichlet=left, right: 0"}).order),
      1.6);
}

// Without control, u = x^2 / c + s^2 / c^2 at the discount c.
TEST(Noise, TakesADiscount) {
  const Settings problem = noisy("0; 0", "", "x^2", "0.5") + towards("x^2/2 + 1/16", "steady") +
                           Settings{"Problem/Discount=2", "Problem/Initial value=0"};
  EXPECT_LT(errors_of(*solve({}, problem + grid_of_square(20))).linf, 1e-5);
  EXPECT_GT(on_meshes(problem).order, 1.5);
}

}  // namespace
}  // namespace hjsolve::testing
