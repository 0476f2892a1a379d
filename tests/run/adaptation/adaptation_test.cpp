#include <fmt/core.h>
#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "support/meshes.h"
#include "support/runs.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string unit_front = "sqrt(px^2 + py^2)";
const std::string radius = "sqrt((x - 0.5)^2 + (y - 0.5)^2)";
const Settings growing_circle =
    with_solution(unit_front, "max(" + radius + " - t, 0) - 0.15", "0.25");

Settings levels(int count) { return {fmt::format("Adaptation/Levels={}", count)}; }
Settings refinements(int count) { return {fmt::format("Domain/Refinements={}", count)}; }
Settings on_square(double h) { return {"Domain/Mesh file=" + script("square", "h", h).string()}; }

Json summary_of(const Settings& settings) {
  const std::filesystem::path folder = scratch();
  run_here(Settings{"Output/Frames=0", "Output/Error estimate=off"} + settings, folder);
  return summary_in(folder);
}

double figure_of(const Session& run, const std::string& name) {
  return run.report().figures.at(name);
}

// The mean of |u| on the circle or the sphere about the centre on which it should be 0.
double error_on_front(const Session& run, double distance) {
  std::vector<Position> points;
  for (int k = 0; k < 50; ++k) {
    const double height = run.space().dimension() == 3 ? (k - 24.5) / 25 : 0;
    const double across = distance * std::sqrt(1 - height * height);
    points.push_back({0.5 + across * std::cos(2.4 * k), 0.5 + across * std::sin(2.4 * k),
                      0.5 + distance * height});
    points.back().resize(run.space().dimension());
  }
  double sum = 0;
  for (const std::optional<double>& value : run.values_at(points))
    sum += std::abs(value.value_or(NAN));
  return sum / static_cast<double>(points.size());
}

TEST(Adaptation, FollowsAFrontWithAFifthOfTheNodes) {
  const auto fine = solve(script("square", "h", 0.1), growing_circle + refinements(5));
  const auto run = solve(script("square", "h", 0.1), growing_circle + levels(5));
  EXPECT_LE(record("error ratio", error_on_front(*run, 0.4) / error_on_front(*fine, 0.4)), 1.5);
  EXPECT_LE(record("node ratio",
                   figure_of(*run, "most_unknowns") / static_cast<double>(fine->u().owned())),
            0.2);
  EXPECT_THAT(run->report().warnings.codes(), IsEmpty());
}

TEST(Adaptation, FollowsAFrontAmongTetrahedra) {
  const Settings sphere =
      equation("sqrt(px^2 + py^2 + pz^2)", "sd_ball(x - 0.5, y - 0.5, z - 0.5, 0.15)", "0.15");
  const auto fine = solve(script("cube", "h", 0.2), sphere + refinements(3));
  const auto run = solve(script("cube", "h", 0.2), sphere + levels(3));
  EXPECT_LE(error_on_front(*run, 0.3), 1.5 * error_on_front(*fine, 0.3));
  EXPECT_LT(figure_of(*run, "most_unknowns"), static_cast<double>(fine->u().owned()));
}

// All triangles of this box are alike, so a cell's area tells its level.
TEST(Adaptation, KeepsTheZeroLevelInTheFinestCellsAtEveryStep) {
  for (const Settings& problem :
       {equation("(1 + 3*x)*cos(9*t)*" + unit_front, radius + " - 0.2", "0.5"),
        equation("px + py/3", "sqrt(sin(pi*(x - 0.8))^2 + sin(pi*(y - 0.9))^2) - 0.4", "0.5") +
            Settings{"Domain/Periodic=x, y"},
        equation(unit_front, radius + " - 0.1", "0.3") + Settings{"Time/Step=0.03"},
        equation("(px^2 + py^2)/2 + 1", radius + " - 0.1", "0.2") +
            Settings{"Adaptation/Focus=front"}}) {
    const auto run = prepare(cube(2, "0", "1", 8) + problem + levels(4));
    double largest = 0;
    run->advance_to(run->problem().end_time, [&] {
      const SimplexMesh& mesh = mesh_of(*run);
      for (const Cell& cell : mesh.cells) {
        const auto [least, most] =
            std::minmax({run->u()[cell[0]], run->u()[cell[1]], run->u()[cell[2]]});
        if (least <= 0 && most > 0)
          largest = std::max(largest, signed_volume(simplex(mesh, cell), 2));
      }
    });
    EXPECT_NEAR(largest * 2 * 128 * 128, 1, 1e-9) << problem[0];
    EXPECT_GT(figure_of(*run, "adaptations"), 1) << problem[0];
    EXPECT_THAT(run->report().warnings.codes(), ::testing::Not(Contains("front-left-band")))
        << problem[0];
  }
}

// The zero level of u = x/100 - t crosses the domain in one step.
TEST(Adaptation, WarnsOfAZeroLevelThatOutrunsTheBand) {
  const auto run =
      solve(script("square", "h", 0.1), equation("px/1000 + 1", "(x - 0.1)/100", "0.3") +
                                            levels(3) + Settings{"Adaptation/Focus=front"});
  EXPECT_THAT(run->report().warnings.codes(), Contains("front-left-band"));
}

TEST(Adaptation, MakesNoNewExtremum) {
  for (const char* focus : {"Adaptation/Focus=front", "Adaptation/Focus=error"}) {
    const auto run =
        set_up(script("square", "h", 0.1),
               equation("px + py/2", "abs(x - 0.3) + abs(y - 0.3) < 0.17 ? -1 : 1", "0.4") +
                   levels(3) + Settings{focus});
    Interval range = extent(run->u());
    run->advance_to(0.4, [&] {
      const Interval now = extent(run->u());
      EXPECT_TRUE((Interval{range.lower - 1e-14, range.upper + 1e-14}.contains(now))) << focus;
      range = now;
    });
    EXPECT_GT(figure_of(*run, "adaptations"), 0) << focus;
  }
}

TEST(Adaptation, SamplesASetThatNoNodeOfTheGivenMeshHolds) {
  const Json summary =
      summary_of(on_square(0.1) + equation(unit_front, "sd_ball(x - 0.21, y - 0.23, 0.02)", "0.4") +
                 levels(5) + Settings{"Output/Fields=arrival time", "Output/Probes=0.21, 0.53"});
  // First order makes a front from six cells' radius late by a few of the finest cells.
  EXPECT_NEAR(summary["arrival_times"][0], 0.28, 6 * 0.1 / 32);
  EXPECT_THAT(summary["warning_codes"], IsEmpty());
}

// The front comes to the probe just before the end, and that of a coarser companion only after it.
TEST(Adaptation, EstimatesTheErrorOfALateArrival) {
  const Json summary = summary_of(
      on_square(0.05) +
      with_solution(unit_front, "max(sd_ball(x - 0.2, y - 0.2, 0) - t, 0) - 0.1", "0.53") +
      levels(2) +
      Settings{"Output/Fields=arrival time", "Output/Probes=0.2, 0.79",
               "Output/Error estimate=on"});
  const Json& estimate = summary["error_estimate"];
  const double late = summary["arrival_times"][0].get<double>() - 0.49;
  EXPECT_THAT(estimate["arrival_times"][0].get<double>() / late,
              ::testing::AllOf(::testing::Gt(0.5), ::testing::Lt(3)));
  EXPECT_THAT(estimate["l1"].get<double>() / summary["errors"]["l1"].get<double>(),
              ::testing::AllOf(::testing::Gt(0.5), ::testing::Lt(3)));
}

TEST(Adaptation, LetsNothingThroughAThinWall) {
  const Settings front =
      on_square(0.1) + equation(unit_front, "sd_ball(x - 0.2, y - 0.2, 0.1)", "1.2") + levels(3) +
      Settings{"Output/Fields=arrival time", "Output/Probes=0.55, 0.2", "Scheme/Name=p1-filtered"};
  EXPECT_TRUE(
      summary_of(front + Settings{"Problem/Impassable=abs(x - 0.5) < 1e-3"})["arrival_times"][0]
          .is_null());
  // The wall closes the cells that it touches, which lengthens the way round its end by up to
  // three.
  EXPECT_NEAR(
      summary_of(front +
                 Settings{"Problem/Impassable=abs(x - 0.5) < 1e-3 && y < 0.7"})["arrival_times"][0],
      std::hypot(0.3, 0.5) + std::hypot(0.05, 0.5) - 0.1, 3 * 0.1 / 8);
}

TEST(Adaptation, KeepsTheEarlierCellsForTrajectories) {
  const Json summary =
      summary_of(on_square(0.1) + levels(3) +
                 Settings{"Problem/Equation=control", "Problem/Dynamics=a; b",
                          "Problem/Controls=(a, b) in ball(1)", "Problem/Reach=at any time",
                          "Problem/Initial value=sd_ball(x - 0.3, y - 0.3, 0.15)",
                          "Time/End time=0.6", "Output/Trajectories=0.7, 0.6"});
  EXPECT_EQ(summary["trajectories"][0]["outcome"], "target");
  EXPECT_NEAR(summary["trajectories"][0]["duration"], 0.5 - 0.15, 0.1 / 8);
  EXPECT_EQ(summary["most_unknowns"], summary["unknowns"]);
}

const Settings point_source{"Problem/Hamiltonian=" + unit_front + " - 1", "Time/End time=steady",
                            "Boundary/Dirichlet=source: 0",
                            "Problem/Exact solution=sqrt(x^2 + y^2)"};

// The error of a point source is made at the point, so graded cells pay far better than even ones.
TEST(Adaptation, GradesASteadyMeshTowardsTheSourceOfItsError) {
  const auto even = solve(script("point-source", "h", 0.2), point_source + refinements(3));
  const auto run = solve(script("point-source", "h", 0.2), point_source + levels(5));
  EXPECT_LT(run->u().owned(), even->u().owned());
  EXPECT_LT(mean_error(*run), mean_error(*even));
}

TEST(Adaptation, MeetsItsTolerance) {
  const Settings bump =
      on_square(0.1) +
      with_solution("px + py/2", "exp(-((x - 0.3 - t)^2 + (y - 0.4 - t/2)^2)/0.01)", "0.2");
  for (const auto& [problem, tolerance] :
       {std::pair(bump, 4e-3),
        {bump + Settings{"Scheme/Name=p1-filtered"}, 1e-3},
        {point_source + Settings{"Domain/Mesh file=" + script("point-source", "h", 0.2).string()},
         6e-3}}) {
    const Json summary = summary_of(
        problem + levels(7) +
        Settings{fmt::format("Adaptation/Tolerance={}", tolerance), "Output/Error estimate=auto"});
    EXPECT_LE(summary["error_estimate"]["l1"], tolerance);
    EXPECT_LE(summary["errors"]["l1"], tolerance);
    // It refines no more than a level or two beyond the need.
    EXPECT_GE(summary["errors"]["l1"], tolerance / 8);
    EXPECT_THAT(summary["warning_codes"], IsEmpty());
  }
}

TEST(Adaptation, SaysWhyItCannotMeetItsTolerance) {
  for (const Settings& problem :
       {on_square(0.1) + growing_circle,
        point_source + Settings{"Domain/Mesh file=" + script("point-source", "h", 0.2).string()}}) {
    const Json summary = summary_of(problem + levels(2) + Settings{"Adaptation/Tolerance=1e-6"});
    EXPECT_EQ(summary["warning_codes"], Json::array({"tolerance-not-met"}));
    EXPECT_THAT(summary["warnings"][0].get<std::string>(), HasSubstr("Raise Adaptation/Levels"));
  }
}

TEST(Adaptation, LeavesAPlaneOnTheGivenMesh) {
  const auto run =
      solve(script("square", "h", 0.1), with_solution("px + py", "3 + x + y - 2*t", "0.3") +
                                            levels(4) + Settings{"Boundary/Open=boundary"});
  EXPECT_EQ(figure_of(*run, "most_unknowns"),
            static_cast<double>(set_up(script("square", "h", 0.1), growing_circle)->u().owned()));
}

TEST(Adaptation, MakesTheSameMeshesInAnyUnits) {
  for (const char* focus : {"Adaptation/Focus=front", "Adaptation/Focus=error"}) {
    const auto nodes = [&](double length, double time, double height) {
      SimplexMesh mesh = lattice(9, 7, 0, 0.2);
      for (Point& x : mesh.vertices) x = length * x;
      const auto run = solve(
          as_file(mesh),
          levels(3) +
              Settings{focus,
                       fmt::format("Problem/Constants=L={}, T={}, U={}", length, time, height)} +
              equation("L/T*(px + py/2)", "U*(0.5 - exp(-40*((x/L - 0.3)^2 + (y/L - 0.4)^2)))",
                       "0.4*T"));
      return std::pair(run->u().owned(), figure_of(*run, "most_unknowns"));
    };
    EXPECT_EQ(nodes(1024, 1.0 / 64, std::ldexp(1, -30)), nodes(1, 1, 1)) << focus;
  }
}

TEST(Adaptation, ResumesWithItsPlanAndWritesTheSameFrames) {
  const Settings problem =
      on_square(0.1) + growing_circle + levels(3) + Settings{"Output/Error estimate=off"};
  const std::filesystem::path whole = scratch();
  const std::filesystem::path parts = scratch();
  run_here(problem + Settings{"Output/Frames=2"}, whole);
  run_here(problem + Settings{"Output/Frames=1", "Time/End time=0.125"}, parts);
  EXPECT_THAT(message_of<InputError>([&] { run_here(problem + levels(2), parts, true); }),
              HasSubstr("Adaptation/Levels"));
  run_here(problem + Settings{"Output/Frames=2"}, parts, true);
  EXPECT_TRUE(results_in(whole) == results_in(parts));
  EXPECT_EQ(summary_in(whole), summary_in(parts));
}

TEST(Adaptation, IsRefusedByNameWhereItCannotWork) {
  const Settings box = cube(2, "0", "1", 8) + growing_circle + levels(2);
  const auto refusal = [](const Settings& settings) {
    return message_of<InputError>([&] { prepare(settings); });
  };
  EXPECT_EQ(prepare(box)->settings().scheme(), "p1");
  EXPECT_THAT(refusal(box + Settings{"Scheme/Name=central-upwind"}),
              HasSubstr("Adaptation/Levels"));
  EXPECT_THAT(refusal(cube(1, "0", "1", 8) + equation("abs(px)", "x", "1") + levels(2)),
              HasSubstr("Adaptation/Levels"));
  EXPECT_THAT(refusal(box + Settings{"Scheme/Viscosity=nodal"}), HasSubstr("Scheme/Viscosity"));
  EXPECT_THAT(refusal(box + Settings{"Adaptation/Focus=front", "Adaptation/Tolerance=0.1"}),
              HasSubstr("Adaptation/Tolerance"));
  EXPECT_THAT(refusal(box + Settings{"Adaptation/Tolerance=0"}), HasSubstr("not positive"));
}

TEST(Adaptation, HasNoOrderOfConvergenceUnderATolerance) {
  const Settings settings =
      cube(2, "0", "1", 8) + growing_circle + levels(2) + Settings{"Adaptation/Tolerance=0.1"};
  const Outcome outcome = program(command_for("convergence", settings) + Settings{"--levels", "2"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Adaptation/Tolerance=auto"));
}

TEST(Adaptation, HasItsMonotonicityCertifiedForTheFirstMesh) {
  const auto verdict = [](const Settings& more) {
    return Json::parse(program(command_for("check-monotonicity",
                                           on_square(0.1) + growing_circle + levels(2) + more) +
                               Settings{"--json"})
                           .out);
  };
  const Json plain = verdict({});
  EXPECT_EQ(plain["monotone"], true);
  EXPECT_THAT(plain["scope"].get<std::string>(), HasSubstr("first adapted mesh"));
  EXPECT_TRUE(verdict({"Time/Integrator=euler", "Time/Step=1e-4"})["monotone"].is_null());
}

}  // namespace
}  // namespace hjsolve::testing
