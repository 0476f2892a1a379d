// The manual agrees with the program and with the tree.
#include <gmock/gmock.h>

#include <regex>
#include <sstream>

#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/schemes/registry.h"
#include "support/files.h"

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
// the project are left to .ci/run.
int follow(const fs::path& page) {
  const fs::path folder = scratch();
  for (const char* name : {"meshes", "parameter_files", "scripts"})
    fs::create_symlink(project(name), folder / name);
  fs::create_symlink(fs::path(HJSOLVE_PROGRAM).parent_path(), folder / "build");
  fs::create_directories(folder / "docs/images");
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
  if (page.stem() == "tutorial") {
    EXPECT_GT(file_size(folder / "room.ogv"), 10000);
  }
  return blocks;
}

TEST(Manual, CommandsWork) {
  int blocks = 0;
  for (const fs::path& page : manual_pages()) blocks += follow(page);
  EXPECT_GE(blocks, 13);
}

TEST(Manual, HasTheParameterReferenceThatTheProgramPrints) {
  EXPECT_THAT(read_text(project("docs/reference/parameter-files.md")),
              ::testing::HasSubstr(trim(program({"parameters"}).out)))
      << "run scripts/update-reference";
}

TEST(Manual, LinksToPagesAndHeadingsThatExist) {
  for (const fs::path& page : manual_pages()) {
    for (const std::string& link : matches_in(read_text(page), R"(\]\(([^):]+)\))")) {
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
      matches_in(read_text(project("docs/extending/development.md")), R"(\n\| `([a-z]+)` \|)");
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
