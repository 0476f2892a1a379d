// Diffusion on grids, meshes and surfaces, against closed forms.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "schemes/whole_equation/common.h"

namespace hjsolve::testing {
namespace {

TEST(Diffusion, ConvergesToColeHopfAtSecondOrder) {
  for (const Settings& sides : {all_walls, prescribed(cole_hopf)}) {
    EXPECT_GT(record("grid", on_grids(viscous_burgers + sides).order), 1.85);
    // That needs the diffusion to take the place of the viscosity.
    EXPECT_GT(
        record("mesh",
               converge(viscous_burgers + sides, mesh_of_square(40), mesh_of_square(80)).order),
        1.8);
  }
  EXPECT_GT(
      converge(viscous_burgers, cube(2, "0", "2", 40, true), cube(2, "0", "2", 80, true)).order,
      1.85);
}

TEST(Diffusion, TakesThePlaceOfTheDissipationOfAFirstOrderFlux) {
  const Settings first{"Scheme/Reconstruction=first-order"};
  // On coarser cells the steps are those of Euler, whose error offsets a part of that in space.
  EXPECT_GT(
      converge(viscous_burgers + all_walls + first, grid_of_square(80), grid_of_square(160)).order,
      1.8);
  EXPECT_EQ(monotonicity_of(viscous_burgers + all_walls + first + grid_of_square(20)).monotone,
            true);
}

// The divergence of A grad u would add 4 x^2 exp(2 t) to the right side.
TEST(Diffusion, IsNoDivergence) {
  const std::string exact = "(1 + x^2)*exp(2*t)";
  const Settings problem = diffusing("1 + x^2", exact, "0.2") + prescribed(exact);
  EXPECT_LT(on_grids(problem).error, 1e-4);
  EXPECT_GT(on_meshes(problem).order, 1.7);
}

TEST(Diffusion, MayVaryInTime) {
  const Settings problem = diffusing("t", "exp(-pi^2*t^2)*cos(pi*x)*cos(pi*y)", "0.3") + all_walls;
  EXPECT_GT(on_grids(problem).order, 1.8);
  EXPECT_GT(on_meshes(problem).order, 1.7);
}

TEST(Diffusion, TakesAMatrix) {
  const std::string exact = "exp(-10.5*t)*sin(x + y)";
  const Settings problem = diffusing("5, 2.2; 2.2, 1.1", exact, "0.05") + prescribed(exact);
  EXPECT_GT(record("grid", on_grids(problem).order), 1.8);
  EXPECT_GT(record("mesh", on_meshes(problem).order), 1.7);
  const std::string solid = "exp(-4.8*t)*sin(x + y + z)";
  const Settings in_space =
      diffusing("1, 0.5, -0.2; 0.5, 1, 0.6; -0.2, 0.6, 1", solid, "0.1") + prescribed(solid);
  EXPECT_GT(converge(in_space, cube(3, "0", "1", 8), cube(3, "0", "1", 16)).order, 1.8);
}

// A wall that had no flux of A grad u would leave an error that does not fall.
TEST(Diffusion, HasAZeroNormalDerivativeAtAWall) {
  const Settings problem =
      with_solution("((1 - 1.5*pi^2)*cos(pi*x)*cos(pi*y) + pi^2*sin(pi*x)*sin(pi*y))*exp(-t)",
                    "exp(-t)*cos(pi*x)*cos(pi*y)", "0.2") +
      all_walls + Settings{"Problem/Diffusion=1, 0.5; 0.5, 0.5"};
  EXPECT_GT(record("grid", on_grids(problem).order), 1.8);
  EXPECT_GT(record("mesh", on_meshes(problem).order), 1);
}

TEST(Diffusion, MayBeSingularInAnIrrationalDirection) {
  const std::string exact = "exp(-(1 + sqrt(2))^2*t)*sin(x + y)";
  const Settings problem = diffusing("1, sqrt(2); sqrt(2), 2", exact, "0.1") + prescribed(exact);
  EXPECT_GT(converge(problem, grid_of_square(10), grid_of_square(60)).order, 0.8);
  EXPECT_GT(on_meshes(problem).order, 1.5);
}

TEST(Diffusion, KeepsAPlaneAtOpenSidesAndWarnsOfABend) {
  const Settings terms{"Problem/Diffusion=1, 0.9; 0.9, 1", "Problem/Curvature=0.3"};
  for (const Settings& domain : {grid_of_square(12), mesh_of_square(12)}) {
    const auto plane =
        solve({}, with_solution("px + py", "2*x - y - t", "0.2") + terms + all_open + domain);
    EXPECT_LT(errors_of(*plane).linf, 1e-11);
    EXPECT_THAT(plane->report().warnings, IsEmpty());
    EXPECT_THAT(codes_of(diffusing("1", "cos(3*x)", "0.2") + all_open + domain),
                Contains("open-diffusion"));
  }
}

TEST(Diffusion, KeepsRoughDataWithinTheirBounds) {
  const Settings rough =
      equation("0", "(x > 0.3)*(y < 0.6)", "0.02") + Settings{"Problem/Diffusion=1, 0.95; 0.95, 1"};
  for (const Settings& domain : {grid_of_square(30), mesh_of_square(30)}) {
    for (const Settings& sides : {all_walls, all_open})
      EXPECT_TRUE(
          (Interval{-1e-3, 1.001}.contains(extent(solve({}, rough + domain + sides)->u()))));
  }
}

// Adding n n^T to A changes nothing along the sphere.
TEST(Diffusion, IsThatOfLaplaceAndBeltramiOnASurface) {
  const auto sphere = [](double h) {
    return Settings{"Domain/Mesh file=" + script("sphere", "h", h).string()};
  };
  for (const char* matrix : {"1", "1 + x*x, x*y, x*z; x*y, 1 + y*y, y*z; x*z, y*z, 1 + z*z"})
    EXPECT_GT(converge(diffusing(matrix, "exp(-2*t)*z", "0.3"), sphere(0.2), sphere(0.1)).order,
              1.7);
}

TEST(Diffusion, PassesNoImpassableWall) {
  const auto run =
      solve({}, equation("0", "x < 0.5", "1") + grid_of_square(20) + all_walls +
                    Settings{"Problem/Diffusion=1", "Problem/Impassable=0.06 - abs(x - 0.5)"});
  EXPECT_NEAR(value_at(*run, {0.2, 0.5}), 1, 1e-12);
  EXPECT_NEAR(value_at(*run, {0.8, 0.5}), 0, 1e-12);
}

TEST(Diffusion, HasASteadyState) {
  const std::string exact = "x*(1 - x) + sin(y)";
  const Settings problem = equation("px + 2*x - 3 - sin(y)", "0", "steady") + prescribed(exact) +
                           Settings{"Problem/Diffusion=1", "Problem/Exact solution=" + exact};
  EXPECT_GT(record("grid", on_grids(problem).order), 1.85);
  EXPECT_GT(record("mesh", on_meshes(problem).order), 1.7);
}

// A string under the load 1 lies on the floor between x = 1/4 and 3/4.
TEST(Diffusion, SolvesTheObstacleProblem) {
  const Settings problem = equation("1", "1/32", "steady") + prescribed("1/32") +
                           Settings{"Problem/Diffusion=1", "Problem/Obstacle=0",
                                    "Problem/Exact solution=max(abs(x - 0.5) - 0.25, 0)^2/2"};
  EXPECT_LT(errors_of(*solve({}, problem + cube(1, "0", "1", 100))).linf, 1e-5);
}

// Along x the layer at the middle is barely resolved, and the exact values on the sides in y show
// that error.
TEST(Diffusion, DoesNotTakeItsOwnErrorForALayer) {
  const std::string exact =
      "0.5 - abs(x - 0.5) + 0.028*(exp(-0.5/0.028) - exp(-abs(x - 0.5)/0.028))";
  const Settings diffusion{"Problem/Diffusion=0.028", "Domain/Cells=42, 18"};
  EXPECT_THAT(codes_of(equation("abs(px) - 1", "0", "steady") + prescribed(exact) +
                       cube(2, "0", "1", 42) + diffusion),
              IsEmpty());
  EXPECT_THAT(codes_of(equation("10*px - 1", "0", "steady") + prescribed("0") +
                       cube(2, "0", "1", 42) + diffusion),
              Contains("dirichlet-layer"));
}

TEST(Diffusion, IsCertifiedOnAGoodMeshAndRefutedWhereAWeightIsNegative) {
  const Settings problem = equation("sqrt(px^2 + py^2)", "x*y", "0.1") + all_walls;
  EXPECT_EQ(
      monotonicity_of(problem + mesh_of_square(20) + Settings{"Problem/Diffusion=0.1"}).monotone,
      true);
  const Settings slanted{"Problem/Diffusion=1, 0.95; 0.95, 1"};
  const Monotonicity refuted = monotonicity_of(problem + mesh_of_square(20) + slanted);
  EXPECT_EQ(refuted.monotone, false);
  EXPECT_THAT(refuted.reasons, Contains(HasSubstr("the worst is at x = (")));
  EXPECT_EQ(monotonicity_of(problem + grid_of_square(20) + slanted +
                            Settings{"Scheme/Reconstruction=first-order"})
                .monotone,
            true);
}

TEST(Diffusion, IsRefusedWithThePlaceUnlessItIsSymmetricAndSemiDefinite) {
  const auto refusal = [](const std::string& matrix) {
    return refusal_of(equation("0", "x", "1") + grid_of_square(10) +
                      Settings{"Problem/Diffusion=" + matrix});
  };
  EXPECT_THAT(
      refusal("1, 2*x; 2*x, 1"),
      AllOf(HasSubstr("Diffusion"), HasSubstr("not positive semi-definite at x = (0.6, 0)")));
  EXPECT_THAT(refusal("0.5 - t"), HasSubstr("t = 0.5625"));
  EXPECT_THAT(refusal("1, 0.5; 0, 1"), HasSubstr("not symmetric"));
  EXPECT_THAT(refusal("0,5"), HasSubstr("decimals with a point"));
  EXPECT_EQ(refusal("sin(2*pi*x)^3*sign(0.5 - x)"), "(nothing was thrown)");
}

TEST(WholeEquation, IsRefusedByNameByAFamilyThatLacksATerm) {
  const Settings line = cube(1, "0", "1", 10) + equation("px", "x", "1");
  for (const char* scheme : {"dg-p1", "marching", "semi-lagrangian"}) {
    for (const auto& [term, name] : {std::pair("Problem/Diffusion=1", "no diffusion"),
                                     {"Problem/Curvature=1", "no curvature"},
                                     {"Problem/Hamiltonian=u + px", "no u in H"}}) {
      EXPECT_THAT(refusal_of(line + Settings{term, std::string("Scheme/Name=") + scheme}),
                  AllOf(HasSubstr(scheme), HasSubstr(name)));
    }
  }
  EXPECT_THAT(refusal_of(line + Settings{"Scheme/Name=dg-p1", "Time/Reinitialise=0.1"}),
              HasSubstr("no redistancing"));
}

}  // namespace
}  // namespace hjsolve::testing
