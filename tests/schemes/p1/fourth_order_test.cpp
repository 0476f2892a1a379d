#include <fmt/core.h>
#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/schemes/p1/fits/cubic_fits.h"
#include "hjsolve/spaces/simplex/prepare_mesh.h"
#include "support/files.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

const Settings second_order{"Scheme/Name=p1-filtered"};
const Settings fourth_order = second_order + Settings{"Scheme/Order=4"};
const std::string plane_front = "sqrt(px^2 + py^2)";
const std::string smooth_front = "exp(sqrt((x + 0.5)^2 + (y + 0.3)^2) - t)";
const std::string from_centre = "sqrt((x - 0.5)^2 + (y - 0.5)^2)";

double fourth_order_on(const std::string& mesh, double h, const Settings& settings) {
  return observed_order(*solve(script(mesh, "h", h), fourth_order + settings),
                        *solve(script(mesh, "h", h / 2), fourth_order + settings));
}

TEST(CubicFits, GiveTheGradientOfACubicOnStretchedCellsToo) {
  for (const int nz : {0, 7}) {
    SimplexMesh mesh = lattice(9, 8, nz, 0.2);
    for (Point& x : mesh.vertices) x[1] /= 1000;
    const SimplexSpace space(prepare_mesh(mesh));
    const Field u = sample(
        space, [](const Point& x) { return x[0] * x[0] * (x[0] + 1000 * x[1] - x[2]) + x[2]; });
    p1::CubicFits fits(space);
    for_each_instruction_set([&] {
      Coordinates gradients(space.dimension(), std::vector<double>(space.nodes()));
      fits.fit(u, gradients);
      for (std::size_t i = 0; i < space.nodes(); ++i) {
        ASSERT_TRUE(fits.degree(i) == 3 || space.on_boundary[i]);
        if (fits.degree(i) < 3) continue;
        const auto [x, y, z] = space.mesh.vertices[i];
        ASSERT_NEAR(gradients[0][i], 3 * x * x + 2 * x * (1000 * y - z), 1e-9);
        ASSERT_NEAR(gradients[1][i], 1000 * x * x, 1e-6);
      }
    });
  }
}

// Three rows of nodes determine no cubic, and two no parabola.
TEST(CubicFits, LowerTheirDegreeInAThinStrip) {
  for (const int rows : {1, 2}) {
    const SimplexSpace space(prepare_mesh(lattice(30, rows)));
    const p1::CubicFits fits(space);
    for (std::size_t i = 0; i < space.nodes(); ++i) {
      EXPECT_LE(fits.degree(i), rows);
      EXPECT_GE(fits.degree(i), 1);
    }
  }
}

TEST(FourthOrder, HoldsUpToDirichletBoundaries) {
  EXPECT_GE(fourth_order_on("square", 0.04,
                            with_solution(plane_front, smooth_front, "0.3") +
                                Settings{"Boundary/Dirichlet=boundary: " + smooth_front}),
            3.5);
}

TEST(FourthOrder, HoldsAtWallsOpenSidesAndPeriodicOnes) {
  const std::string wave = "sin(3*x + 2*y - 4*t)";
  for (const Settings& problem :
       {with_solution(plane_front, smooth_front, "0.3") +
            Settings{"Boundary/Dirichlet=left, bottom: " + smooth_front},
        with_solution("px", "sin(max(x - t, 0))^6", "0.4"),
        with_solution("px + py/2", wave, "0.6") +
            Settings{"Boundary/Dirichlet=left, bottom: " + wave, "Boundary/Open=right, top"},
        with_solution("px + py/2", "sin(2*pi*(x - t))*cos(2*pi*(y - t/2))", "0.5") +
            Settings{"Domain/Periodic=x, y"}})
    EXPECT_GE(fourth_order_on("square", 0.04, problem), 3.5) << problem.back();
}

TEST(FourthOrder, HoldsOnTetrahedraAndOnASphere) {
  const std::string wave = "sin(3*x + 2*y - z - 3*t)";
  EXPECT_GE(fourth_order_on("cube", 0.1,
                            with_solution("px + py/2 + pz", wave, "0.3") +
                                Settings{"Boundary/Dirichlet=boundary: " + wave}),
            3.5);
  EXPECT_GE(fourth_order_on("sphere", 0.16,
                            with_solution("x*py - y*px", "sin(2*(x*cos(t) + y*sin(t)) + z)", "1")),
            3.5);
}

// The minimum lies between the nodes, and the nodes nearest to it must fall below all others.
TEST(FourthOrder, LetsASmoothMinimumBe) {
  const auto run =
      solve(script("square", "h", 0.04),
            fourth_order + with_solution("(px^2 + py^2)/2",
                                         "((x - 0.47)^2 + (y - 0.52)^2)/(2*(1 + t))", "0.5"));
  // A parabola is fitted exactly, which leaves the error of the steps.
  EXPECT_LT(errors_of(*run).linf, 1e-8);
}

TEST(FourthOrder, IsNoWorseThanSecondOrderAtKinks) {
  const std::string shock = "-" + from_centre + " - t";
  for (const Settings& problem :
       {with_solution(plane_front, "max(0, " + from_centre + " - t)", "0.3"),
        with_solution(plane_front, shock, "0.3") +
            Settings{"Boundary/Dirichlet=boundary: " + shock},
        with_solution("px + py/2", "abs(sin(pi*(x - t))) + abs(sin(pi*(y - t/2)))", "0.5") +
            Settings{"Domain/Periodic=x, y"}}) {
    const auto error = [&](const Settings& scheme) {
      return mean_error(*solve(script("square", "h", 0.02), scheme + problem));
    };
    EXPECT_LE(error(fourth_order), error(second_order)) << problem[1];
  }
}

TEST(FourthOrder, DigsNoHolesBesideKinksJumpsOrDirichletValues) {
  constexpr double h = 0.05;
  for (const Settings& data :
       {Settings{"Problem/Initial value=2*x - 1", "Boundary/Dirichlet=left: -1"},
        Settings{"Problem/Initial value=" + from_centre + " < 0.15 ? -1 : 1"}}) {
    const auto run = solve(
        script("square", "h", h),
        fourth_order + data + Settings{"Problem/Hamiltonian=" + plane_front, "Time/End time=1.5"});
    // The minimum of -1 spreads, and never falls. Allow a fifth of h times the slope of 2.
    EXPECT_GT(extent(run->u()).lower, -1 - 0.4 * h) << data[0];
  }
}

TEST(FourthOrder, ConvergesToTheHopfSolutionOfANonConvexRiemannProblem) {
  const auto hopf = [](const Point& x) {
    double least = infinity;
    for (int k = -400; k <= 400; ++k) {
      const double p = k / 200.0;
      least = std::min(least, p * x[0] - 0.3 * (p * p - 1) * (p * p - 4) / 4);
    }
    return least;
  };
  const auto error = [&](double h) {
    const Settings mesh{"Domain/Mesh file=" + script("point-source", "h", h).string()};
    return mean_error(*solve_example("fronts/non-convex-riemann", fourth_order + mesh), hopf);
  };
  // A monotone scheme is proved to converge with order 1/2.
  EXPECT_GT(error(0.08) / error(0.04), std::sqrt(2.0));
}

TEST(FourthOrder, KeepsTheAreaOfZalesaksDisc) {
  const auto area = [](const Session& run) {
    double inside = 0;
    for (std::size_t i = 0; i < run.u().owned(); ++i)
      inside += run.u()[i] <= 0 ? run.space().weight(i) : 0;
    return inside;
  };
  const auto run = solve_example("transport/slotted-disc", fourth_order);
  // The disc, less the slot up to 0.1 above its centre.
  const double exact =
      pi * 0.15 * 0.15 - 0.05 * 0.1 -
      (0.025 * std::sqrt(0.15 * 0.15 - 0.025 * 0.025) + 0.15 * 0.15 * std::asin(1.0 / 6));
  EXPECT_NEAR(record("area", area(*run) / exact), 1, 0.03);
  EXPECT_THAT(run->report().warnings.codes(), ::testing::IsEmpty());
}

TEST(FourthOrder, DoesNotDependOnTheUnitsOfLengthTimeAndValue) {
  const auto result = [](double length, double time, double height) {
    SimplexMesh mesh = lattice(23, 19, 0, 0.2);
    for (Point& x : mesh.vertices) x = length * x;
    const auto run = solve(
        as_file(mesh),
        fourth_order +
            Settings{fmt::format("Problem/Constants=L={}, T={}, U={}", length, time, height)} +
            equation("U/T * (1 + x/L) * sqrt(1 + (px^2 + py^2)*(L/U)^2)",
                     "U * (abs(x/L - 0.4) + sin(9*y/L))", "0.1*T"));
    std::vector<double> values = run->u().values();
    for (double& value : values) value /= height;
    std::sort(values.begin(), values.end());
    return values;
  };
  EXPECT_THAT(result(1000, 1.0 / 60, 7),
              ::testing::Pointwise(::testing::DoubleNear(1e-8), result(1, 1, 1)));
}

TEST(FourthOrder, IsRefusedByTheOtherSchemes) {
  const auto refusal = [](const Settings& settings) {
    return message_of<InputError>([&] { solve_example("transport/periodic-wave", settings); });
  };
  EXPECT_THAT(refusal({"Scheme/Name=p1", "Scheme/Order=4"}),
              ::testing::HasSubstr("Scheme/Name = p1-filtered"));
  EXPECT_THAT(refusal(second_order + Settings{"Scheme/Order=3"}),
              ::testing::HasSubstr("Scheme/Order"));
}

// Characteristics enter the corner (0, 0) from outside alone.
TEST(OpenSides, KeepAPlaneInACornerWithoutADiagonal) {
  for (const Settings& scheme : {Settings(), fourth_order}) {
    const auto run =
        solve(script("square", "h", 0.08), scheme + with_solution("px + py", "x + y - 2*t", "0.3") +
                                               Settings{"Boundary/Open=boundary"});
    EXPECT_LT(errors_of(*run).linf, 1e-12);
  }
}

}  // namespace
}  // namespace hjsolve::testing
