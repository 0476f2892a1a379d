// The manual agrees with the program and with the tree.
#include <gmock/gmock.h>

#include <regex>
#include <sstream>

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/run/all_keys.h"
#include "hjsolve/schemes/registry.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> manual_pages() {
  std::vector<fs::path> pages{project("README.md")};
  for (const auto& entry : fs::recursive_directory_iterator(project("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  return pages;
}

// Saves the files that the page says to, and runs its commands. Those that build, test or install
// the project are left to .ci/run. Returns the number of blocks that were run.
int follow(const fs::path& page, const fs::path& folder) {
  for (const char* name : {"meshes", "parameter_files", "scripts"})
    fs::create_symlink(project(name), folder / name);
  fs::create_symlink(fs::path(HJSOLVE_PROGRAM).parent_path(), folder / "build");
  std::istringstream text(read_text(page));
  std::string prose;
  int blocks = 0;
  for (std::string opening; std::getline(text, opening);) {
    prose += opening + ' ';
    if (!starts_with(opening, "```")) continue;
    std::string block;
    for (std::string line; std::getline(text, line) && line != "```";) block += line + '\n';
    for (const std::string& name : matches_in(std::exchange(prose, ""), "Save this as `([^`]+)`"))
      save(name, block, folder);
    if (opening != "```sh" || starts_with(block, "scripts/") || starts_with(block, "build/tests/"))
      continue;
    const Outcome outcome =
        execute({"env", "OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                 "OMPI_MCA_rmaps_base_oversubscribe=1", "OMPI_MCA_mpi_yield_when_idle=1", "bash",
                 "-ec", block},
                folder);
    EXPECT_EQ(outcome.status, 0) << page << '\n' << block << outcome.err;
    ++blocks;
  }
  return blocks;
}

// These have tests of their own, which look at the results too.
bool is_worked_page(const fs::path& page) {
  return page.stem() == "tutorial" ||
         (page.parent_path().filename() == "cookbooks" && page.stem() != "gallery");
}

TEST(Manual, CommandsWork) {
  int blocks = 0;
  for (const fs::path& page : manual_pages()) {
    if (!is_worked_page(page)) blocks += follow(page, scratch());
  }
  EXPECT_GE(blocks, 8);
}

TEST(Manual, TutorialFindsAndMendsTheLateArrival) {
  const fs::path folder = scratch();
  EXPECT_GE(follow(project("docs/start/tutorial.md"), folder), 5);
  EXPECT_GT(file_size(folder / "room.ogv"), 10000);
  const auto arrival = [&](const char* run) -> double {
    return summary_in(folder / "output" / run)["arrival_times"][0];
  };
  const double exact = 2.4 / 1.5;
  EXPECT_NEAR(arrival("room"), exact, 0.005 * exact);
  const double estimate = summary_in(folder / "output/finer")["error_estimate"]["arrival_times"][0];
  EXPECT_NEAR(estimate / (arrival("finer") - exact), 1.25, 0.75);
  // The page says that p1 is 10% late, and that a refinement halves that.
  EXPECT_NEAR(arrival("finer"), 1.05 * exact, 0.01 * exact);
}

TEST(Manual, CookbooksGiveTheValuesThatTheyDerive) {
  std::map<std::string, fs::path> output;
  for (const fs::path& page : manual_pages()) {
    if (!is_worked_page(page) || page.stem() == "tutorial") continue;
    const fs::path folder = scratch();
    EXPECT_GT(follow(page, folder), 0) << page;
    output[page.stem()] = folder / "output";
  }
  const Json etch = summary_in(output.at("etching") / "etch");
  EXPECT_NEAR(etch["probes"][0], (1.7 + std::hypot(0.3, 1.2)) / 0.02, 1);

  const Json flame = summary_in(output.at("flame") / "flame");
  EXPECT_NEAR(flame["arrival_times"][0], 2.38, 0.005 * 2.38);
  EXPECT_GT(file_size(output.at("flame").parent_path() / "flame.gif"), 10000);

  const Json route = summary_in(output.at("route") / "route");
  for (const int k : {0, 1}) {
    const double duration = route["trajectories"][k]["duration"];
    EXPECT_NEAR(route["arrival_times"][k], duration, 0.01 * duration);
  }

  const Json cart = summary_in(output.at("safe-set") / "safe-set");
  EXPECT_NEAR(cart["probes"][1], 2 * 2 / (2 * 0.75) - 2, 0.01);

  const Json road = summary_in(output.at("traffic") / "road");
  EXPECT_NEAR(road["probes"][0], 30, 0.05);
  EXPECT_NEAR(road["probes"][1], 75 * (1 + std::sqrt(0.6)), 0.05);

  // At its centre, u is the level whose ellipse has just vanished: (1 - u) 0.04 = t.
  const Json grain = summary_in(output.at("curvature") / "grain");
  EXPECT_NEAR(grain["probes"][0], 1 - 0.045 / 0.04, 2e-3);
  const Json swim = summary_in(output.at("noise") / "swim");
  EXPECT_NEAR(swim["probes"][0], 0.5 - (1 - std::exp(-4.0)) / 8, 1e-4);
  for (const Json& summary : {etch, flame, route, cart, road, grain, swim})
    EXPECT_TRUE(summary["warnings"].empty());
}

TEST(Manual, RendersARunWithUnreachableNodes) {
  const fs::path folder = scratch();
  ASSERT_EQ(program({example("steady/floor-plan"), "--output", folder}).status, 0);
  const Outcome outcome = execute({"xvfb-run", "-a", "-s", "-noreset", "pvbatch",
                                   project("scripts/render.py"), folder, folder / "plan.png"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GT(file_size(folder / "plan.png"), 10000);
}

TEST(Manual, HasTheKeysThatTheProgramPrints) {
  const Outcome page = execute({"bash", "-c", R"("$0" parameters | /usr/bin/python3 "$1")",
                                HJSOLVE_PROGRAM, project("scripts/key_reference.py")});
  EXPECT_EQ(read_text(project("docs/reference/keys.md")), page.out)
      << "run scripts/update-reference";
  for (const Key& key : all_keys())
    EXPECT_THAT(page.out, ::testing::HasSubstr("\n### " + key.section + ": " + key.name + '\n'));
}

// The test of the links finds a picture that is missing.
TEST(Manual, HasEveryExampleInItsGallery) {
  const Outcome page = execute({"/usr/bin/python3", project("scripts/gallery.py"), "--print"});
  EXPECT_EQ(read_text(project("docs/cookbooks/gallery.md")), page.out)
      << "run scripts/gallery.py" << page.err;
  for (const auto& file : fs::recursive_directory_iterator(project("parameter_files"))) {
    if (file.path().extension() != ".prm") continue;
    EXPECT_THAT(page.out, ::testing::HasSubstr('/' + file.path().stem().string() + ".png"));
  }
}

TEST(Manual, AddsAFamilyWithTheCodeThatIsTested) {
  const std::string tested = read_text(project("tests/run/added_family_test.cpp"));
  const auto blocks =
      matches_in(read_text(project("docs/extending/add-a-family.md")), "```cpp\n([^`]*)```");
  EXPECT_GE(blocks.size(), 4);
  for (const std::string& block : blocks) EXPECT_THAT(tested, ::testing::HasSubstr(block));
}

TEST(Manual, LinksToPagesAndHeadingsThatExist) {
  for (const fs::path& page : manual_pages()) {
    for (const std::string& link : matches_in(read_text(page), R"(\]\(([^): ]+)\))")) {
      const std::size_t mark = std::min(link.find('#'), link.size());
      const fs::path target = mark == 0 ? page : page.parent_path() / link.substr(0, mark);
      ASSERT_TRUE(exists(target)) << page << link;
      if (mark == link.size()) continue;
      std::vector<std::string> anchors = matches_in(read_text(target), "\n#+ (.*)");
      for (std::string& anchor : anchors) {
        anchor = std::regex_replace(fold(anchor), std::regex("[^a-z0-9 -]"), "");
        std::replace(anchor.begin(), anchor.end(), ' ', '-');
      }
      EXPECT_THAT(anchors, ::testing::Contains(link.substr(mark + 1))) << page;
    }
  }
}

TEST(Manual, NamesTestsThatExist) {
  std::string listed;
  const ::testing::UnitTest& all = *::testing::UnitTest::GetInstance();
  for (int s = 0; s < all.total_test_suite_count(); ++s) {
    const ::testing::TestSuite& suite = *all.GetTestSuite(s);
    for (int t = 0; t < suite.total_test_count(); ++t)
      listed += std::string(suite.name()) + '.' + suite.GetTestInfo(t)->name() + ' ';
  }
  const auto names =
      matches_in(read_text(project("docs/extending/development.md")), R"(`([A-Z]\w+\.[A-Z]\w+)`)");
  EXPECT_GT(names.size(), 20);
  for (const std::string& name : names) EXPECT_NE(listed.find(name), std::string::npos) << name;
}

TEST(Manual, IsRightThatTheFrontsNameNoScheme) {
  std::vector<std::string> names;
  for (const Family& family : families()) {
    for (const SchemeEntry& entry : family.schemes) names.push_back(entry.name);
  }
  for (const char* folder : {"include/hjsolve/app", "source/app", "source/api"}) {
    for (const auto& file : fs::directory_iterator(project(folder))) {
      EXPECT_THAT(matches_in(read_text(file), "\\b(" + join(names, "|") + ")\\b"),
                  ::testing::IsEmpty())
          << file.path();
    }
  }
}

TEST(Manual, ListsThePartsInTheOrderOfTheirDependencies) {
  const auto parts =
      matches_in(read_text(project("docs/extending/architecture.md")), R"(\n\| `([a-z]+)` \|)");
  ASSERT_EQ(parts.size(),
            std::distance(fs::directory_iterator(project("include/hjsolve")), {}) - 1);
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    std::set<std::string> allowed(parts.begin(), part + 1);
    if (*part == "time") allowed.erase("spaces");
    for (const char* tree : {"include/hjsolve/", "source/"}) {
      for (const auto& file : fs::recursive_directory_iterator(project(tree + *part))) {
        if (file.is_directory()) continue;
        for (const std::string& used : matches_in(read_text(file), R"(#include "hjsolve/(\w+)/)"))
          EXPECT_EQ(allowed.count(used), 1) << file.path() << " includes " << used;
      }
    }
  }
}

}  // namespace
}  // namespace hjsolve::testing
