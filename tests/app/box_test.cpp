// The commands on a box: choices, refusals, warnings and files.
#include <gmock/gmock.h>

#include "hjsolve/base/text_file.h"
#include "hjsolve/io/json.h"
#include "support/boxes.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Settings circle() {
  return with_solution("sqrt(px^2 + py^2)", "max(sqrt(x^2 + y^2) - t, 0)", "0.2") +
         cube(2, "-1", "1", 20);
}

TEST(Box, AutoSuitsTheDimensionAndTheHamiltonian) {
  const auto scheme = [](const Settings& settings) { return prepare(settings)->describe_scheme(); };
  EXPECT_EQ(
      scheme(circle()),
      "central-upwind, reconstruction weno5, smoothness jiang-peng, limiter on, flux godunov, "
      "speeds corners");
  EXPECT_THAT(scheme(equation("px*py", "x", "1") + cube(2, "0", "1", 4)),
              AllOf(HasSubstr("filtered"), HasSubstr("local")));
  EXPECT_THAT(scheme(equation("abs(p4)", "x", "1") + cube(4, "0", "1", 4)), HasSubstr("upwind"));
  EXPECT_THAT(scheme(equation("p4^2", "x", "1") + cube(4, "0", "1", 4)),
              HasSubstr("lax-friedrichs"));
  for (const char* setting :
       {"Scheme/Name=p1", "Scheme/Viscosity=edge", "Time/Integrator=nonstandard-iterated"}) {
    EXPECT_EQ(scheme(circle() + Settings{setting}), "p1, viscosity edge");
  }
}

TEST(Box, IsTriangulatedForASteadyRun) {
  const auto run =
      solved(with_solution("sqrt(px^2 + py^2 + pz^2) - 1", "z + 1", "steady") +
             cube(3, "-1", "1", 5) + Settings{"Boundary/Dirichlet=zmin: 0", "Domain/Periodic=x"});
  EXPECT_EQ(run->u().owned(), 5 * 6 * 6);
  EXPECT_LT(errors_in(*run).linf, 1e-9);
}

TEST(Box, RefusesBadInputByItsKey) {
  for (const auto& [settings, expected] : std::vector<std::pair<Settings, std::string>>{
           {{"Domain/Cells=20"}, "Domain/Cells: it has 1 entries, and Lower corner has 2"},
           {{"Domain/Cells="}, "Domain/Cells: it has no value"},
           {{"Domain/Cells=20, 2"}, "at least 3 cells"},
           {{"Domain/Cells=20, 7.5"}, "positive whole number"},
           {{"Domain/Cells=1e6, 1e6"}, "Domain/Cells: 1e+12 nodes would need 60 TB"},
           {{"Domain/Cells=1e6, 1e6", "Scheme/Name=p1"}, "would need 900 TB"},
           {{"Domain/Cells=1e30, 3"}, "too small to tell"},
           {{"Domain/Upper corner=1, -1"}, "Upper corner: along y the box runs from -1 to -1"},
           {{"Domain/Lower corner=0,0,0,0,0,0,0"}, "1 to 6 axes"},
           {{"Domain/Mesh file=a.msh"}, "both a box and Domain/Mesh file"},
           {{"Domain/Periodic=z"}, "List some of: x, y."},
           {{"Domain/Periodic=x", "Boundary/Wall=xmax"}, "Boundary/Wall: 'xmax' is joined"},
           {{"Boundary/Open=left"}, "It has: xmin, xmax, ymin, ymax."},
           {{"Boundary/Open=xmin", "Boundary/Dirichlet=x1min: 0"}, "under Boundary/Dirichlet too"},
           {{"Boundary/Dirichlet=xmin: 0; xmin: 1"}, "under Boundary/Dirichlet too"},
           {{"Scheme/Reconstruction=weno5", "Scheme/Name=p1"}, "belongs to central-upwind"},
           {{"Scheme/Viscosity=1", "Scheme/Name=central-upwind"},
            "belongs to the schemes on meshes"},
           {{"Scheme/Numerical flux=kt", "Scheme/Name=lax-friedrichs"}, "has its own flux"},
           {{"Scheme/Theta=2.5"}, "Scheme/Theta: give a number from 1 to 2"},
           {{"Time/End time=steady", "Scheme/Name=central-upwind"}, "no steady solver"},
           {{"Output/Slices=x=2"}, "Output/Slices: 'x=2' is outside the box"},
           {{"Output/Slices=x=0, y=0"}, "leaves 0 of the 2 axes"},
           {{"Problem/Initial value=1/x"}, "is not finite (inf) at x = (0, -1)"},
           {{"Problem/Hamiltonian=log(px)"},
            "Problem/Hamiltonian: 'log(px)' is not finite near"}}) {
    EXPECT_THAT(refusal_of(circle() + settings), HasSubstr(expected));
  }
}

TEST(Box, WarnsOfWhatMaySpoilTheResult) {
  const auto warnings = [](const Settings& settings) {
    return solved(settings)->report().warnings;
  };
  const Settings wave = equation("px", "sin(x)", "1") + cube(1, "1", "5", 50);
  EXPECT_THAT(warnings(circle()), IsEmpty());
  EXPECT_THAT(warnings(equation("px", "sin(pi*x)", "1") + cube(1, "-1", "1", 1000)),
              Contains(HasSubstr("open side xmin")));
  const auto well = [](const std::string& width) {
    return equation("abs(px)", "abs(x) > " + width, "0.5") + cube(1, "-1", "1", 100);
  };
  const Settings unlimited{"Scheme/Reconstruction=weno5"};
  EXPECT_THAT(warnings(well("0.03") + unlimited), Contains(HasSubstr("within three cells")));
  EXPECT_THAT(warnings(well("0.05") + unlimited), IsEmpty());
  EXPECT_THAT(warnings(well("0.03")), IsEmpty());
  EXPECT_THAT(warnings(wave), Contains(HasSubstr("open side xmin")));
  EXPECT_THAT(warnings(wave + Settings{"Boundary/Dirichlet=xmin: sin(x - t)"}), IsEmpty());
  EXPECT_THAT(warnings(wave + Settings{"Boundary/Dirichlet=xmin: sin(x - t); xmax: 3"}),
              Contains(HasSubstr("numerical layer")));
  EXPECT_THAT(warnings(wave + Settings{"Domain/Periodic=x"}), Contains(HasSubstr("not periodic")));
  EXPECT_THAT(warnings(circle() + Settings{"Time/Integrator=euler"}),
              Contains(HasSubstr("amplifies")));
  EXPECT_THAT(warnings(circle() + Settings{"Time/Integrator=ssp-rk3", "Time/CFL=1.5"}),
              Contains(HasSubstr("not provably monotone")));
  EXPECT_THAT(
      warnings(equation("px^2 / (abs(px) + 1e-200) + 1/(px^2 - px + 1)", "abs(x)*3", "0.1") +
               cube(1, "-1", "1", 9)),
      Contains(HasSubstr("rests on samples")));
}

Json monotonicity_of(const Settings& settings) {
  const Outcome outcome = program(command_for("check-monotonicity", settings) + Settings{"--json"});
  Json json = Json::parse(outcome.out);
  EXPECT_EQ(outcome.status, json["monotone"] == true ? 0 : 1);
  return json;
}

TEST(Box, ChecksMonotonicity) {
  const Settings transport =
      equation("2*px - py", "sin(x + y)", "1") + cube(2, "0", "2*pi", 20, true);
  const Settings first{"Scheme/Reconstruction=first-order"};
  const Json proved = monotonicity_of(transport + first);
  EXPECT_EQ(proved["monotone"], true);
  EXPECT_NEAR(proved["max_step"], 2 * pi / 20 / 3, 1e-12);
  const Settings quadratic{"Problem/Hamiltonian=(px + py + 1)^2/2", "Scheme/Speeds=local"};
  for (const Settings& flaw :
       {Settings{}, first + Settings{"Time/Step=0.11", "Time/Integrator=euler"},
        first + Settings{"Domain/Periodic=y"}, first + quadratic}) {
    const Json refuted = monotonicity_of(transport + flaw);
    EXPECT_EQ(refuted["monotone"], false);
    EXPECT_LT(refuted["counterexample"]["difference"], 0);
    EXPECT_EQ(refuted["counterexample"]["elsewhere"], "initial value");
  }
}

TEST(Box, ConvergenceComparesWithTheFinestLevel) {
  const Settings wave = equation("px", "sin(x)", "1") + cube(1, "0", "2*pi", 20, true);
  const Json json = Json::parse(
      program(command_for("convergence", wave) + Settings{"--levels", "4", "--json"}).out);
  EXPECT_EQ(json["levels"][3]["unknowns"], 160);
  EXPECT_NEAR(json["levels"][1]["orders"]["l1"], 5, 0.2);
}

TEST(Box, WritesFilesThatMeshioAndNumPyRead) {
  for (const int dimension : {1, 2, 3, 5}) {
    const std::filesystem::path folder = scratch();
    std::string value = "cos(2*pi*x1) - t";
    for (int k = 2; k <= dimension; ++k) value += fmt::format(" + {0} * x{0}", k);
    Settings settings = equation("1", value, "0.5") + cube(dimension, "0", "1", 4) +
                        Settings{"Domain/Periodic=x1", "Output/Frames=2", "Output/Arrays=all"};
    if (dimension == 5) settings.emplace_back("Output/Slices=x2=0.3, x4=1; x1=0, x2=0, x3=0, x4=0");
    ASSERT_EQ(program(command_for("run", settings), folder).status, 0);
    const Outcome read = execute({"/usr/bin/python3", project("tests/io/read_grid_output.py"),
                                  folder / "output", std::to_string(dimension)});
    EXPECT_EQ(read.status, 0) << read.err;

    save("mine.npy", "", folder / "output");
    program(command_for("run", circle() + Settings{"Output/Frames=0"}), folder);
    std::set<std::string> left;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "output"))
      left.insert(entry.path().filename());
    EXPECT_THAT(left,
                ::testing::ElementsAre(".hjsolve-files", "mine.npy", "summary.json", "used.prm"));
  }
}

}  // namespace
}  // namespace hjsolve::testing
