// The run command, as a script would call it.
#include <gmock/gmock.h>

#include <map>

#include "hjsolve/base/text_file.h"
#include "hjsolve/io/json.h"
#include "support/files.h"
#include "support/meshes.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;

// A plane that the scheme moves exactly.
class RunCommand : public ::testing::Test {
 protected:
  RunCommand() {
    copy_file(script("square", "h", 0.1), folder_ / "a mesh.geo");
    save("in.prm", R"(
subsection Problem
  set Hamiltonian    = c*px
  set Initial value  = x + 2*y
  set Exact solution = x + 2*y - c*t
  set Constants      = c=0.5
end
subsection Domain
  set Mesh file = a mesh.geo
end
subsection Boundary
  set Dirichlet = left, top, bottom: x + 2*y - c*t
end
subsection Time
  set End time = 1
end
subsection Output
  set Frames = 3
  set Probes = 0.37, 0.11; 1, 1
end
)",
         folder_);
  }

  Outcome run(const Settings& settings = {}) {
    std::vector<std::string> arguments{"run", "in.prm"};
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    return program(arguments, folder_);
  }

  Json summary() { return Json::parse(read_bytes(folder_ / "output/summary.json")); }

  std::map<std::string, std::string> output() {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::directory_iterator(folder_ / "output")) {
      files[entry.path().filename()] = read_bytes(entry.path());
    }
    return files;
  }

  const fs::path folder_ = scratch();
};

TEST_F(RunCommand, WritesTheContractsSummary) {
  const Outcome outcome = run({"Time/Integrator=ssp-rk2"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("node updates per second"));
  const Json json = summary();
  EXPECT_EQ(json["status"], "done");
  EXPECT_EQ(json["time"], 1.0);
  EXPECT_GT(json["unknowns"], 100);
  EXPECT_EQ(json["stages"], 2 * json["steps"].get<int>());
  for (const char* part : {"setup", "stepping", "output"}) EXPECT_GT(json["seconds"][part], 0);
  for (const char* norm : {"l1", "l2", "linf"}) EXPECT_LT(json["errors"][norm].get<double>(), 1e-8);
  EXPECT_NEAR(json["probes"][0], 0.09, 1e-8);
  EXPECT_NEAR(json["probes"][1], 2.5, 1e-8);
  EXPECT_EQ(json["warnings"], Json::array());
}

TEST_F(RunCommand, UsedParametersRepeatTheRun) {
  ASSERT_EQ(run({"Problem/Initial value=sin(3*x)"}).status, 0);
  const fs::path elsewhere = scratch();
  const Outcome again =
      program({folder_ / "output/used.prm", "--output", elsewhere, "--threads", "1"});
  ASSERT_EQ(again.status, 0) << again.err;
  EXPECT_EQ(read_bytes(elsewhere / "solution-0003.vtu"), output().at("solution-0003.vtu"));
}

TEST_F(RunCommand, ReplacesItsOwnFramesAndNothingElse) {
  ASSERT_EQ(run().status, 0);
  save("solution-0077.vtu", "the user's", folder_ / "output");
  ASSERT_EQ(run({"Output/Frames=0"}).status, 0);
  EXPECT_THAT(output(), ::testing::ElementsAre(
                            ::testing::Key(".hjsolve-files"), ::testing::Key("solution-0077.vtu"),
                            ::testing::Key("summary.json"), ::testing::Key("used.prm")));
}

TEST_F(RunCommand, RefusesBadInputAndLeavesTheEarlierOutput) {
  ASSERT_EQ(run().status, 0);
  const auto before = output();
  save("cut.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4", folder_);
  save("disc.geo", "SetFactory(\"OpenCASCADE\"); Disk(1) = {0, 0, 0, 2};\n", folder_);
  for (const auto& [settings, cause] : std::vector<std::pair<Settings, std::string>>{
           {{"Time/Stop=1"}, "'Step'"},
           {{"Problem/Hamiltonian=sqrt(px"}, "column 8"},
           {{"Problem/Hamiltonian=pz"}, "'pz'"},
           {{"Problem/Hamiltonian=log(-px)"}, "p = (1, 2)"},
           {{"Problem/Initial value=1/x"}, "x = (0, 0)"},
           {{"Problem/Initial value="}, "no value"},
           {{"Problem/Exact solution=1/(t-1)"}, "t = 1"},
           {{"Problem/Flux=u"}, "remove the key"},
           {{"Domain/Mesh file=gone.msh"}, "gone.msh"},
           {{"Domain/Mesh file=cut.msh"}, "truncated"},
           {{"Domain/Periodic=x", "Domain/Mesh file=disc.geo"}, "not periodic"},
           {{"Domain/Periodic=z"}, "x, y"},
           {{"Boundary/Dirichlet=lefft: 0"}, "'left'"},
           {{"Boundary/Dirichlet=left 0"}, "names: value"},
           {{"Boundary/Wall=left"}, "two conditions"},
           {{"Boundary/Wall=domain"}, "inside"},
           {{"Scheme/Viscosity=nodl"}, "'nodal'"},
           {{"Time/End time=0,2"}, "0.5"},
           {{"Time/Step=-1"}, "positive"},
           {{"Time/Integrator=rk3"}, "ssp-rk3"},
           {{"Output/Frames=2.5"}, "whole number"},
           {{"Output/Probes=1.001, 0.5"}, "outside"},
           {{"Output/Directory=in.prm/below"}, "cannot write"}}) {
    const Outcome outcome = run(settings);
    const std::string key = settings[0].substr(0, settings[0].find('='));
    EXPECT_EQ(outcome.status, 2) << key;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr(key), HasSubstr(cause)));
    EXPECT_EQ(std::count(outcome.err.begin(), outcome.err.end(), '\n'), 1) << outcome.err;
  }
  EXPECT_TRUE(output() == before);
}

TEST_F(RunCommand, StopsAtTheFirstValueThatIsNotFinite) {
  const Outcome outcome = run({"Problem/Hamiltonian=px + sqrt(0.5 - t)"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("Problem/Hamiltonian"), HasSubstr("t = 0.5")));
  EXPECT_EQ(summary()["status"], "failed");
  EXPECT_EQ(output().count("solution-0001.vtu"), 1);
  EXPECT_EQ(output().count("solution-0002.vtu"), 0);
  EXPECT_THAT(run({"Scheme/Viscosity=100", "Time/Step=0.004", "Time/Integrator=euler"}).err,
              HasSubstr("blew up"));
}

TEST_F(RunCommand, MarksUnreachableNodesInItsOutput) {
  const Outcome outcome =
      run({"Time/End time=steady", "Problem/Exact solution=x", "Boundary/Dirichlet=left: 0",
           "Problem/Hamiltonian=(x < 0.7) * sqrt(px^2 + py^2) - 1"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(summary()["probes"][0], 0.37, 1e-8);
  EXPECT_TRUE(summary()["probes"][1].is_null());
  EXPECT_GT(summary()["unreachable"], 0);
  EXPECT_THAT(output().at("solution-0000.vtu"), HasSubstr("reachable"));
}

TEST_F(RunCommand, OutputOpensInParaViewAndMeshio) {
  ASSERT_EQ(run().status, 0);
  const fs::path solid = scratch();
  ASSERT_EQ(program({folder_ / "in.prm", "--output", solid, "--set", "Output/Probes=", "--set",
                     "Domain/Mesh file=" + script("cube", "h", 0.3).string(), "--set",
                     "Domain/Periodic=", "--set",
                     "Boundary/Dirichlet=left, top, bottom, front, back: x + 2*y - c*t"})
                .status,
            0);
  const Outcome viewer =
      execute({"xvfb-run", "-a", "-s", "-noreset", "pvbatch",
               project("tests/io/open_in_paraview.py"), folder_ / "output", solid});
  EXPECT_EQ(viewer.status, 0) << viewer.out << viewer.err;
  EXPECT_THAT(viewer.out, HasSubstr("checked 8 frames"));
}

TEST(CommandLine, RefusesWhatItDoesNotKnow) {
  for (const std::vector<std::string>& arguments : std::vector<std::vector<std::string>>{
           {}, {"chek-mesh"}, {"run"}, {"absent.prm"}, {"run", "a.prm", "--threads", "0"}}) {
    EXPECT_EQ(program(arguments).status, 2) << ::testing::PrintToString(arguments);
  }
  EXPECT_THAT(program({"--help"}).out, HasSubstr("check-monotonicity"));
}

}  // namespace
}  // namespace hjsolve::testing
