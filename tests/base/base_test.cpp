#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>
#include <csignal>

#include "hjsolve/base/child_process.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/base/write_file.h"
#include "support/files.h"
#include "support/solving.h"

namespace hjsolve::testing {
namespace {

using namespace std::string_literals;

TEST(Extent, IsTheLeastAndTheGreatest) {
  rc::detail::TestParams seeded;
  seeded.seed = 1;
  for_each_instruction_set([&] {
    const auto property = [](const std::vector<double>& values) {
      RC_PRE(!values.empty());
      const Interval range = extent(values.data(), values.size());
      RC_ASSERT(range.lower == *std::min_element(values.begin(), values.end()));
      RC_ASSERT(range.upper == *std::max_element(values.begin(), values.end()));
    };
    EXPECT_TRUE(rc::detail::checkTestable(property, rc::detail::TestMetadata(), seeded)
                    .is<rc::detail::SuccessResult>());
  });
}

TEST(Extent, SeesAValueThatIsNotFiniteAnywhere) {
  for_each_instruction_set([] {
    for (std::size_t place = 0; place < 21; ++place) {
      for (const double bad : {std::nan(""), infinity, -infinity}) {
        std::vector<double> values(21, 1.5);
        values[place] = bad;
        EXPECT_FALSE(is_finite(extent(values.data(), values.size())));
      }
    }
  });
}

TEST(Text, SplitsOutsideBracketsAndQuotes) {
  EXPECT_THAT(split(R"( a , max(1, 2),"b, c")", ','),
              ::testing::ElementsAre("a", "max(1, 2)", "\"b, c\""));
}

TEST(Text, ReadsTheEncodingsThatEditorsSave) {
  for (const std::string& bytes : {"a\xC3\xA9\n"s, "\xEF\xBB\xBF\x61\xC3\xA9\r\n"s, "a\xE9\r"s,
                                   "\xFF\xFE\x61\0\xE9\0\n\0"s, "\xFE\xFF\0a\0\xE9\0\n"s}) {
    EXPECT_EQ(read_text(save("text", bytes)), "a\xC3\xA9\n");
  }
}

TEST(WriteFile, LeavesNothingBehindWhenItFails) {
  const auto folder = scratch();
  std::filesystem::create_directories(folder / "taken" / "inner");
  EXPECT_THROW(write_file(folder / "taken", {"text"}), RunError);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
}

TEST(ChildProcess, ReturnsItsResultOrNothing) {
  const auto script = [](const char* text) { return run_child({"/bin/bash", "-c", text}); };
  EXPECT_EQ(script(R"(printf '\2\0\0\0\0\0\0\0ab' >&3)").reply, "ab");
  const ChildOutcome killed = script(R"(printf '\2\0\0\0\0\0\0\0a' >&3; kill -9 $$)");
  EXPECT_TRUE(killed.has_started && !killed.reply);
  EXPECT_FALSE(run_child({(scratch() / "missing").string()}).has_started);
}

}  // namespace
}  // namespace hjsolve::testing
