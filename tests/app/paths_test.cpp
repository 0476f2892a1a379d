// The home folder and Windows paths, wherever a path can be given.
#include <gmock/gmock.h>

#include "support/runs.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;

TEST(Paths, StartFromTheHomeFolderWithATilde) {
  const fs::path home = scratch();
  const fs::path folder = scratch();
  const auto succeeds = [&](const Settings& arguments) {
    const Outcome outcome =
        execute(Settings{"env", "HOME=" + home.string(), HJSOLVE_PROGRAM} + arguments, folder);
    EXPECT_EQ(outcome.err.find("error: "), std::string::npos) << outcome.err;
  };
  copy_file(project("tests/data/plate.msh"), home / "plate.msh");
  save("base.prm", "subsection Domain\nset Mesh file = ~/plate.msh\nend\n", home);
  save("in.prm",
       "include ~/base.prm\nsubsection Problem\nset Hamiltonian = 1\nset Initial value = x\nend\n"
       "subsection Time\nset End time = 1\nend\n"
       "subsection Output\nset Directory = ~/first\nset Frames = 1\nset Probes = (2, 1)\nend\n",
       home);
  succeeds({"~/in.prm"});
  EXPECT_NEAR(summary_in(home / "first")["probes"][0], 1, 1e-12);
  succeeds({"~/in.prm", "--output=~", "--set", "Problem/Fields=old: ~/first/solution-0001.vtu",
            "--set", "Problem/Initial value=old"});
  EXPECT_NEAR(summary_in(home)["probes"][0], 0, 1e-12);
  succeeds({"check-mesh", "~/plate.msh", "--output", "~/check"});
  EXPECT_TRUE(exists(home / "check/quality.vtu"));
  EXPECT_TRUE(is_empty(folder));
}

TEST(Paths, OfWindowsAreRefusedWithTheRightSpelling) {
  const Settings problem = equation("1", "x", "1");
  const Settings box = problem + cube(1, "0", "1", 4);
  for (const auto& [command, where, spelling] :
       std::vector<std::tuple<Settings, std::string, std::string>>{
           {command_for("run", problem + Settings{R"(Domain/Mesh file=C:\data\a.msh)"}),
            "Domain/Mesh file", "'/mnt/c/data/a.msh'"},
           {command_for("run", box + Settings{R"(Problem/Fields=f: "data\a.npy")"}),
            "Problem/Fields", "'data/a.npy'"},
           {{save("in.prm", R"(include ..\base.prm)")}, "in.prm:1", "'../base.prm'"},
           {{"check-mesh", R"(meshes\a.msh)"}, "Windows path", "'meshes/a.msh'"}}) {
    const fs::path folder = scratch();
    const Outcome outcome = program(command, folder);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr(where), HasSubstr(spelling)));
    EXPECT_TRUE(is_empty(folder));
  }
}

TEST(Paths, OfWindowsStillServeAsOutputWithAWarning) {
  const Settings box = equation("1", "x", "1") + cube(1, "0", "1", 4);
  for (const auto& [name, spelling] :
       {std::pair(R"(out\a)", "'out/a'"), {"D:/out", "'/mnt/d/out'"}}) {
    const fs::path folder = scratch();
    const Outcome outcome = program(command_for("run", box) + Settings{"--output", name}, folder);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(summary_in(folder / name)["warnings"].dump(), HasSubstr(spelling));
  }
}

TEST(Paths, ThatExistAreTakenAsTheyAre) {
  const fs::path folder = scratch();
  for (const char* name : {"~", R"(out\a)"}) create_directory(folder / name);
  copy_file(project("tests/data/plate.msh"), folder / R"(~/no\such.msh)");
  const Outcome outcome = program(
      command_for("run", equation("1", "x", "1") + Settings{R"(Domain/Mesh file=~/no\such.msh)",
                                                            R"(Output/Directory=out\a)"}),
      folder);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(summary_in(folder / R"(out\a)")["status"], "done");
}

}  // namespace
}  // namespace hjsolve::testing
