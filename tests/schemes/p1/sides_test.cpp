// Each boundary condition on a mesh has one meaning, whichever solver runs.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/schemes/p1/scheme.h"
#include "support/files.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

const Settings all_open{"Boundary/Open=left, right, top, bottom"};

// The slope of u between (1.4, 0.1) and (2.4, 0.1). Walls make u the plane with H(p, 0) = 0. Under
// a state constraint, the best path to those points is straight, and starts in a corner.
double slope_in_strip(const std::string& hamiltonian, const Settings& settings) {
  const auto strip = save("strip.geo", R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 0.2};
Physical Curve("sides") = {1, 3};
Physical Curve("start") = {4};
Physical Surface("domain") = {1};
Mesh.MeshSizeMax = 0.07;
)");
  const auto run =
      solve(strip, Settings{"Problem/Hamiltonian=" + hamiltonian, "Boundary/Dirichlet=start: 0"} +
                       settings);
  const auto values = run->space().values_at(run->u(), {{1.4, 0.1}, {2.4, 0.1}});
  return values[1].value_or(NAN) - values[0].value_or(NAN);
}

TEST(Sides, WallAndConfinedMeanTheSameToEverySolver) {
  const auto tilted = [](double x) { return std::sqrt(x * x - x * 0.8 / 3 + 0.0164 / 0.36); };
  const auto drifting = [](double x) { return (std::sqrt(0.01 + 0.64 * x * x) - 0.06) / 0.64; };
  struct Row {
    const char* hamiltonian;
    double with_walls;
    double confined;
  };
  for (const auto& [h, with_walls, confined] :
       {Row{"sqrt(px^2 + (0.8*px + 0.6*py)^2) - 1", 1 / std::sqrt(1.64), tilted(2.4) - tilted(1.4)},
        Row{"sqrt(px^2 + py^2) + 0.6*py - 1", 1, drifting(2.4) - drifting(1.4)},
        Row{"1 - abs(px) - abs(px + py)/2", -1 / 1.5, -1}}) {
    for (const Settings& solver : {Settings{"Time/End time=steady"},
                                   {"Time/End time=steady", "Scheme/Viscosity=edge"},
                                   {"Time/End time=steady", "Scheme/Viscosity=upwind"},
                                   {"Time/End time=6", "Problem/Initial value=0"}}) {
      SCOPED_TRACE(h + (", " + solver.back()));
      EXPECT_NEAR(slope_in_strip(h, solver + Settings{"Boundary/Wall=sides"}), with_walls, 0.01);
      EXPECT_NEAR(slope_in_strip(h, solver + Settings{"Boundary/Confined=sides"}), confined, 0.01);
    }
  }
}

TEST(Sides, HopfLaxNotesWhereTheTwoDiffer) {
  const auto notes = [](const std::string& h, const std::string& walls) {
    return set_up(script("square", "h", 0.2),
                  {"Time/End time=steady", "Boundary/Dirichlet=left: 0", "Boundary/Wall=" + walls,
                   "Problem/Hamiltonian=" + h})
        ->notes();
  };
  const std::string oblique = "sqrt(px^2 + (px + py)^2) - 1";
  EXPECT_THAT(notes(oblique, "top, bottom, right"), Contains(HasSubstr("formerly")));
  EXPECT_THAT(notes(oblique, ""), Contains(HasSubstr("have no condition")));
  EXPECT_THAT(notes("sqrt(px^2 + 4*py^2) - 1", "top"), IsEmpty());
}

TEST(Sides, ConfinedNeedsConvexityAndAPathThatStays) {
  const auto confine = [](const std::string& h) {
    solve(script("square", "h", 0.2), equation(h, "x", "0.1") + Settings{"Boundary/Confined=left"});
  };
  EXPECT_THAT(message_of<InputError>([&] { confine("px*py"); }), HasSubstr("convex"));
  EXPECT_THAT(message_of<std::exception>([&] { confine("px"); }), HasSubstr("no path"));
}

// Rouy and Tourin's shape from shading, whose slowness is 0 at the prescribed points.
TEST(Sides, ExactDirichletValuesDoNotContradictEachOther) {
  const auto run =
      solve(script("point-source", "h", 0.05),
            {"Time/End time=steady", "Boundary/Dirichlet=sides, ends: 0; source: -1",
             "Problem/Hamiltonian=sqrt(px^2 + py^2) - pi/2*sqrt((sin(pi*x/2)*cos(pi*y/2))^2 + "
             "(cos(pi*x/2)*sin(pi*y/2))^2)",
             "Problem/Exact solution=-cos(pi*x/2)*cos(pi*y/2)"});
  EXPECT_THAT(run->report().warnings, IsEmpty());
  EXPECT_LT(errors_of(*run).linf, 0.05);
}

TEST(OpenMesh, KeepsAPlaneExact) {
  const Settings plane = with_solution("sqrt(px^2 + py^2)", "x + y/2 - t*sqrt(1.25)", "0.5");
  for (const char* choice :
       {"Scheme/Name=p1", "Scheme/Name=p1-filtered", "Time/Step=0.25", "Scheme/Viscosity=upwind"}) {
    const auto run = solve(script("square", "h", 0.1), plane + all_open + Settings{choice});
    EXPECT_LT(errors_of(*run).linf, 1e-9) << choice;
    EXPECT_THAT(run->report().warnings, IsEmpty()) << choice;
  }
  const auto run = solve(script("cube", "h", 0.3),
                         with_solution("px*py + pz", "x + 2*y - z - t", "0.5") +
                             Settings{"Boundary/Open=left, right, top, bottom, front, back"});
  EXPECT_LT(errors_of(*run).linf, 1e-12);
}

// The speed is 0 at the start and at the end.
TEST(OpenMesh, WarnsOfInflowInTheMiddleOfARunAndKeepsToTheData) {
  const auto run =
      solve(script("square", "h", 0.05), equation("8*sin(pi*t)^2*px", "sin(3*x)", "1") + all_open);
  EXPECT_THAT(run->report().warnings, Contains(HasSubstr("entered by an open side")));
  EXPECT_GE(extent(run->u()).lower, -1 - 1e-12);
  EXPECT_LE(extent(run->u()).upper, 1 + 1e-12);
}

// u is the least initial value within the distance t, and the next steps are further outside.
TEST(OpenMesh, TakesAJumpForNoSlope) {
  for (const auto& [mesh, h, speed] : {std::tuple{"square", 0.05, "sqrt(px^2 + py^2)"},
                                       {"cube", 0.15, "sqrt(px^2 + py^2 + pz^2)"}}) {
    const auto run = solve(script(mesh, "h", h), equation(speed, "floor(2*x + y/4 + 0.5)", "0.2") +
                                                     Settings{"Boundary/Open=boundary"});
    EXPECT_GE(extent(run->u()).lower, -1e-12) << mesh;
    EXPECT_LE(extent(run->u()).upper, 2 + 1e-12) << mesh;
  }
}

TEST(OpenMesh, KeepsAPlaneExactThatIsWrittenInPieces) {
  const auto run = solve(script("square", "h", 0.1),
                         with_solution("sqrt(px^2 + py^2)", "x + y/2 - t*sqrt(1.25)", "0.5") +
                             all_open + Settings{"Problem/Initial value=x < 9 ? x + y/2 : 0"});
  EXPECT_LT(errors_of(*run).linf, 1e-9);
}

TEST(OpenMesh, DoesNotWarnWhileTheFrontKeepsClear) {
  const auto run = solve(script("point-source", "h", 0.05),
                         equation("-y*px + abs(py)", "sd_ball(x, y, 0.3)", "0.3") +
                             Settings{"Boundary/Open=sides, ends"});
  EXPECT_THAT(run->report().warnings, IsEmpty());
  EXPECT_THAT(run->report().notes, Contains(HasSubstr("do not move the zero level")));
}

TEST(UnnamedSide, IsNotedOnlyIfItActsAsAWall) {
  const auto notes = [](const std::string& h, const std::string& u0, const Settings& more = {}) {
    return solve(script("square", "h", 0.04), equation(h, u0, "0.5") + more)->report().notes;
  };
  const auto acted = Contains(HasSubstr("acted as a wall"));
  const std::string speed = "sqrt(px^2 + py^2)";
  EXPECT_THAT(notes(speed, "x + y/2"), acted);
  EXPECT_THAT(notes("max(t - 0.25, 0)*px", "x"), acted);
  EXPECT_THAT(notes(speed, "x + y/2", {"Boundary/Wall=left, bottom"}), Not(acted));
  EXPECT_THAT(notes(speed, "sd_ball(x - 0.3, y - 0.5, 0.2)"), Not(acted));
  EXPECT_THAT(notes("px", "y"), Not(acted));
}

// Newton's method needs the rows of the open and the upwind nodes too.
TEST(Sides, TheJacobianIsTheDerivativeOfTheRate) {
  const SimplexSpace space(lattice(7, 6, 0, 0.2));
  Problem problem = make_problem("(px^2 + (px + py)^2)/2 + x*py", 2);
  problem.boundary.open = {"xmin"};
  problem.boundary.confined = {"ymin", "xmax"};
  const Field u =
      sample(space, [](const Point& x) { return std::sin(3 * x[0] + 2 * x[1] * x[1]); });
  const Field w = sample(space, [](const Point& x) { return std::cos(9 * x[0] - 7 * x[1]); });
  for (const auto kind : {p1::ViscosityChoice::Kind::Edge, p1::ViscosityChoice::Kind::Upwind}) {
    p1::Scheme scheme(space, problem, {kind});
    Field rate = u;
    Field moved = u;
    Field moved_rate = u;
    constexpr double shift = 1e-7;
    for (std::size_t i = 0; i < u.size(); ++i) moved[i] += shift * w[i];
    scheme.rate(u, 0, rate, Adaptation::Follow);
    const Jacobian matrix = scheme.jacobian(u, 0);
    scheme.rate(moved, 0, moved_rate, Adaptation::Keep);
    for (std::size_t i = 0; i < space.nodes(); ++i) {
      double product = 0;
      for (std::size_t e = matrix.row_start[i]; e < matrix.row_start[i + 1]; ++e)
        product += matrix.values[e] * w[matrix.columns[e]];
      EXPECT_NEAR((moved_rate[i] - rate[i]) / shift, product, 1e-4 * scheme.diagonal().total[i]);
    }
  }
}

// Around the centre of the turn, the current at each cell's centroid passes the node by.
TEST(UpwindRate, HasAPathWhereACurrentMissesTheNodeFromEveryCell) {
  const Settings turning =
      with_solution("(0.5 - y)*px + (x - 0.5)*py", "(x - 0.5)*cos(t) + (y - 0.5)*sin(t)", "0.2") +
      Settings{"Boundary/Dirichlet=boundary: (x - 0.5)*cos(t) + (y - 0.5)*sin(t)",
               "Scheme/Viscosity=upwind"};
  // A plane is carried exactly, but for the current's change over a cell.
  EXPECT_LT(errors_of(*solve(as_file(lattice(10, 10, 0, 0.2)), turning)).linf, 0.2 * 0.1);
}

}  // namespace
}  // namespace hjsolve::testing
