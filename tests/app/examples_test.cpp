// Every shipped parameter file runs.
#include <gmock/gmock.h>

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/json.h"
#include "hjsolve/parameters/key.h"
#include "support/files.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;

Json summary_of(const fs::path& file) {
  const fs::path folder = scratch();
  const Outcome outcome = program({file, "--output", folder});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return Json::parse(read_bytes(folder / "summary.json"));
}

TEST(Examples, RunWithoutWarningsUnlessTheyShowAPublishedDefect) {
  int count = 0;
  for (const auto& entry : fs::recursive_directory_iterator(project("parameter_files"))) {
    if (entry.path().extension() != ".prm") continue;
    const bool as_published = starts_with(entry.path().filename().string(), "example-") ||
                              read_text(entry.path()).find("The run warns") != std::string::npos;
    EXPECT_EQ(summary_of(entry.path())["warnings"].empty(), !as_published) << entry.path();
    ++count;
  }
  EXPECT_GT(count, 10);
}

TEST(Examples, ComeWithinACellOfTheValuesThatTheyState) {
  EXPECT_NEAR(summary_of(example("steady/bracket"))["probes"][0], 1.7 + std::sqrt(1.53), 0.05);
  EXPECT_LT(summary_of(example("fronts/shrinking-sphere"))["errors"]["l1"], 0.01 * 0.2);
  // With the stream, at speed 1.8, to the edge of the disc.
  EXPECT_NEAR(summary_of(example("steady/minimum-time"))["probes"][0], 0.9 / 1.8, 0.02);
  EXPECT_NEAR(summary_of(example("steady/layers"))["probes"][1], 8.0 / 3 + 2 * std::sqrt(8.0 / 9),
              0.05);
}

TEST(Examples, AreCopiedOutWithTheirData) {
  const fs::path folder = scratch();
  ASSERT_EQ(program({"examples", "floor-plan"}, folder).status, 0);
  EXPECT_TRUE(exists(folder / "floor-plan.pgm"));
  // Behind a corner the scheme is of first order, and loses up to a cell at each of the two walls.
  EXPECT_NEAR(summary_of(folder / "floor-plan.prm")["probes"][0],
              std::sqrt(21.25) + std::sqrt(16.25) + 4, 2 * 0.05);
}

TEST(Examples, CanAllBeCopiedOut) {
  for (const std::string& line : split(trim(program({"examples"}).out), '\n')) {
    const fs::path name = line.substr(0, line.find(' '));
    const fs::path folder = scratch();
    const Outcome outcome = program({"examples", name}, folder);
    EXPECT_EQ(outcome.status, 0) << name << ": " << outcome.err;
    EXPECT_TRUE(exists(folder / (name.filename().string() + ".prm"))) << name;
  }
}

TEST(Examples, AreListedAndCopiedOutWithTheirMeshes) {
  const std::vector<std::string> lines = split(trim(program({"examples"}).out), '\n');
  EXPECT_THAT(lines, ::testing::Contains(::testing::StartsWith("steady/bracket ")));
  const fs::path folder = scratch();
  ASSERT_EQ(program({"examples", "example-5.2.3-euler"}, folder).status, 0);
  EXPECT_EQ(read_bytes(folder / "torus.geo"), read_bytes(project("meshes/torus.geo")));
  EXPECT_EQ(summary_of(folder / "example-5.2.3-euler.prm")["unknowns"], 6240 / 2);

  save("torus.geo", "mine", folder);
  EXPECT_THAT(program({"examples", "combustion"}, folder).err,
              ::testing::HasSubstr("torus.geo exists"));
  EXPECT_EQ(read_bytes(folder / "torus.geo"), "mine");
  EXPECT_FALSE(exists(folder / "combustion.prm"));
  EXPECT_THAT(program({"examples", "brakcet"}).err, ::testing::HasSubstr("'bracket'"));
}

}  // namespace
}  // namespace hjsolve::testing
