// Each warning has a code, which leads to its entry in the manual.
#include <gmock/gmock.h>

#include <set>

#include "hjsolve/base/text_file.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

// The wave enters by an open side, and forward Euler does not go with WENO.
Settings with_two_warnings() {
  return equation("px", "sin(pi*x)", "0.5") + cube(1, "-1", "1", 100) +
         Settings{"Time/Integrator=euler", "Time/CFL=0.05"};
}

TEST(WarningCodes, OfTheSourceAreThoseOfTheManual) {
  std::set<std::string> raised;
  for (const auto& file : std::filesystem::recursive_directory_iterator(project("source"))) {
    if (file.is_directory()) continue;
    for (const std::string& code :
         matches_in(read_text(file), R"re((?:\.add|add_warning|Warnings)\(\s*"([a-z-]+)",)re"))
      raised.insert(code);
  }
  const std::string page = read_text(project("docs/reference/warnings.md"));
  EXPECT_THAT(matches_in(page, "\n### (.*)"), ::testing::UnorderedElementsAreArray(raised));
  EXPECT_EQ(matches_in(page, R"(\n### (.*)\n\n\*\*Cause\.\*\* )").size(), raised.size());
  EXPECT_EQ(matches_in(page, R"(\n\n\*\*(Remedy)\.\*\* )").size(), raised.size());
}

TEST(WarningCodes, StandBesideTheTextsInTheSummaryAndAfterThemOnTheConsole) {
  const std::filesystem::path folder = scratch();
  const Outcome outcome = execute(run_command(with_two_warnings(), folder));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Json summary = summary_in(folder);
  const std::vector<std::string> codes = summary["warning_codes"];
  const std::vector<std::string> texts = summary["warnings"];
  ASSERT_THAT(codes, ::testing::UnorderedElementsAre("euler-with-weno", "open-inflow"));
  ASSERT_EQ(texts.size(), 2);
  for (std::size_t k = 0; k < codes.size(); ++k) {
    EXPECT_THAT(texts[k], HasSubstr(codes[k] == "open-inflow" ? "open side" : "forward Euler"));
    EXPECT_THAT(texts[k], Not(HasSubstr(codes[k])));
    EXPECT_THAT(outcome.err, HasSubstr(texts[k] + " [" + codes[k] + "]\n"));
  }
}

TEST(WarningCodes, AreInTheReportsOfTheChecks) {
  const Outcome study = program(command_for("convergence", with_two_warnings()) +
                                Settings{"--levels", "2", "--json"});
  const Json json = Json::parse(study.out);
  EXPECT_EQ(json["warning_codes"].size(), json["warnings"].size());
  EXPECT_THAT(json["warning_codes"].get<std::vector<std::string>>(),
              ::testing::Contains("open-inflow"));

  const auto script = save("loud.geo", read_text(project("meshes/square.geo")) + "Warning(\"!\");");
  const Json mesh = Json::parse(program({"check-mesh", script, "--json"}).out);
  EXPECT_THAT(mesh["warning_codes"].get<std::vector<std::string>>(), ElementsAre("gmsh-warning"));
}

TEST(WarningCodes, AreExplainedInPlainText) {
  for (const char* code : {"creep", "[creep]", "Creep"}) {
    const Outcome outcome = program({"explain", code});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("Cause. u keeps rising"), HasSubstr("Remedy. "),
                                   Not(HasSubstr("](")), Not(HasSubstr("Control problems"))));
  }
  EXPECT_THAT(program({"explain"}).out, HasSubstr("\nslow-clock\n"));
  const Outcome mistyped = program({"explain", "slow-clok"});
  EXPECT_EQ(mistyped.status, 2);
  EXPECT_THAT(mistyped.err, HasSubstr("'slow-clock'"));
}

}  // namespace
}  // namespace hjsolve::testing
