// An H that holds u, against the solutions of its characteristic equations.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "schemes/whole_equation/common.h"

namespace hjsolve::testing {
namespace {

const std::string fading_cone = "exp(-t)*(norm(x + 0.5, y + 0.3) - t)";
const Settings fading =
    with_solution("u + sqrt(px^2 + py^2)", fading_cone, "0.3") + prescribed(fading_cone);

TEST(ValueInH, ConvergesAtTheOrderOfEachScheme) {
  EXPECT_GT(record("grid", on_grids(fading).order), 4);
  EXPECT_GT(record("mesh", on_meshes(fading).order), 0.85);
  EXPECT_GT(on_meshes(fading + Settings{"Scheme/Name=p1-filtered"}).order, 1.6);
  EXPECT_GT(on_meshes(fading + Settings{"Scheme/Viscosity=upwind"}).order, 0.85);
  EXPECT_EQ(monotonicity_of(fading + mesh_of_square(10)).monotone, true);
}

// u is constant along x' = y' = u.
TEST(ValueInH, MayChangeTheSpeeds) {
  const std::string exact = "(x + y - 1)/(1 + 2*t)";
  const Settings problem = with_solution("u*(px + py)", exact, "0.3") + prescribed(exact);
  EXPECT_LT(on_grids(problem).error, 1e-8);
  EXPECT_GT(on_meshes(problem).order, 0.9);
}

TEST(ValueInH, ConvergesWhereNothingMoves) {
  const Settings problem = with_solution("u^2", "(1 + x*y)/(1 + (1 + x*y)*t)", "2");
  EXPECT_GT(on_grids(problem).order, 2);
  EXPECT_GT(on_meshes(problem).order, 1.5);
}

// Paths run down to the side x = 0 and stay there.
TEST(ValueInH, KeepsToWallsAndStateConstraints) {
  for (const char* sides : {"Boundary/Wall=boundary", "Boundary/Confined=boundary"}) {
    const Settings problem =
        with_solution("u + sqrt(px^2 + py^2)", "exp(-t)*(1 + max(x - t, 0))", "0.3") +
        Settings{sides};
    EXPECT_LT(on_grids(problem).error, 2e-3) << sides;
    EXPECT_LT(on_meshes(problem).error, 1e-2) << sides;
  }
}

TEST(ValueInH, HasASteadyState) {
  const Settings problem = equation("u + sqrt(px^2 + py^2) - 1", "0", "steady") +
                           Settings{"Problem/Exact solution=1 - exp(-x)"};
  EXPECT_GT(on_grids(problem + Settings{"Boundary/Dirichlet=xmin: 0"}).order, 2);
  EXPECT_GT(on_meshes(problem + Settings{"Boundary/Dirichlet=left: 0"}).order, 0.8);
}

TEST(ValueInH, IsShadowedByTheUsersOwnU) {
  const auto run = solve({}, with_solution("u*px", "x - 2*t", "1") + cube(1, "0", "1", 10) +
                                 Settings{"Problem/Constants=u=2"});
  EXPECT_LT(errors_of(*run).linf, 1e-12);
}

// v' = v^2 from 2 reaches 4 at t = 1/4, and v' = -v^2 from -2 reaches -4.
TEST(ValueInH, HasTheBoundsOfItsConstantSolutions) {
  const Settings line = cube(1, "0", "1", 20) + all_walls;
  const Report rising = solve({}, line + equation("-u^2", "1 + x", "0.25"))->report();
  EXPECT_NEAR(rising.figures.at("upper_bound"), 4.1, 0.1);
  EXPECT_EQ(rising.figures.at("lower_bound"), 1);
  EXPECT_THAT(rising.warnings, IsEmpty());
  EXPECT_NEAR(
      solve({}, line + equation("u^2", "-1 - x", "0.25"))->report().figures.at("lower_bound"), -4.1,
      0.1);
  EXPECT_NEAR(
      solve({}, line + equation("u^3 - u", "x/2", "16"))->report().figures.at("upper_bound"), 1.05,
      0.05);
}

TEST(ValueInH, SaysWhereTheSolutionMayBlowUpOrNotBeUnique) {
  const Settings line = cube(1, "0", "1", 100) + all_walls;
  const auto warns = Contains("decreasing-hamiltonian");
  EXPECT_THAT(set_up({}, line + equation("-u^2", "1", "1.5"))->setup_warnings().codes(), warns);
  EXPECT_THAT(codes_of(line + equation("-sqrt(abs(u))", "0", "1")), warns);
  EXPECT_THAT(codes_of(line + equation("u*px", "cos(pi*x)", "0.5")), warns);
  EXPECT_THAT(codes_of(line + equation("u*px", "cos(pi*x)", "0.1")), IsEmpty());
  EXPECT_THAT(codes_of(line + equation("u^3 - u", "0", "steady")), warns);
  const auto growing = solve({}, line + equation("-u", "x", "1"));
  EXPECT_THAT(growing->report().warnings, IsEmpty());
  EXPECT_THAT(growing->notes(), Contains(HasSubstr("H decreases in u")));
}

}  // namespace
}  // namespace hjsolve::testing
