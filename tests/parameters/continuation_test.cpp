// Lines that end in a backslash, and the comments among them.
#include <gmock/gmock.h>

#include "hjsolve/run/all_keys.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const Key continued_key{"Problem", "Hamiltonian", "", ""};

// The text begins on line 2.
Parameters problem_with(const std::string& text) {
  return {all_keys(), save("in.prm", "subsection Problem\n" + text + "\nend\n")};
}

TEST(Continuation, WarnsWhereDealIIReadsOtherwiseOrALineIsLost) {
  for (const auto& [text, value, line, cause] :
       std::vector<std::tuple<std::string, std::string, std::string, std::string>>{
           {"set Flux = u # + 5 \\\nset Hamiltonian = px", "px", "2", "Here that line is read"},
           {"# in C:\\\nset Hamiltonian = px", "px", "2", "Here that line is read"},
           {"set Hamiltonian = px \\ # speed\n + 1", "px + 1", "2", "a comment follows the \\"},
           {"set Hamiltonian = px \\ # a \\\n + 1", "px + 1", "2", "Here that line is read"},
           {"set Hamiltonian = px \\\n# + x \\\n + 1", "px", "3", "line 4, '+ 1', is a part"},
           {"set Hamiltonian = px\\\nset Flux = u", "pxset Flux = u", "2", "joins line 3"}}) {
    const Parameters read = problem_with(text);
    EXPECT_EQ(read.get(continued_key), value);
    EXPECT_THAT(read.warnings(),
                ElementsAre(AllOf(HasSubstr("in.prm:" + line + ": "), HasSubstr(cause))));
  }
}

TEST(Continuation, IsSilentWhereBothReadingsAgree) {
  for (const char* text :
       {"set Hamiltonian = px \\\n + \\ \n1 # a note",
        "set Hamiltonian = px + 1 # a \\\n\nset Flux = u", "# a \\\n# b\nset Hamiltonian = px + 1",
        "set \\\n Hamiltonian = px + 1 \\\n", "\\\nset Hamiltonian = px + 1",
        "set Hamiltonian = px + 1 \\ # a note\n",
        "# set Hamiltonian = px \\\n + 2 \\\n + 3\nset Hamiltonian = px + 1"}) {
    const Parameters read = problem_with(text);
    EXPECT_EQ(read.get(continued_key), "px + 1") << text;
    EXPECT_THAT(read.warnings(), ElementsAre()) << text;
  }
}

TEST(Continuation, ExplainsTheErrorThatItCauses) {
  EXPECT_THAT(message_of<InputError>([] { problem_with("set Flux = u\\"); }),
              AllOf(HasSubstr("not closed"), HasSubstr("joins line 3, 'end'")));
  const Outcome outcome =
      program({save("in.prm", "subsection Output\nset Directory = res\\\nset Frames = 0\nend\n")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("in.prm:2: the \\ at its end joins line 3, 'set Frames = 0'"));
}

TEST(Continuation, WarningIsPrintedOnceAndKeptInTheSummary) {
  const auto folder = scratch();
  Settings command =
      command_for("run", cube(1, "0", "1", 10) + with_solution("c*px", "x - c*t", "1") +
                             Settings{"Output/Probes=0.5"});
  command[1] = save("in.prm", "subsection Problem\n# a \\\nset Constants = c=2\nend\n");
  const Outcome outcome = program(command, folder);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Json summary = summary_in(folder / "output");
  EXPECT_NEAR(summary["probes"][0], -1.5, 1e-12);
  EXPECT_THAT(summary["warnings"].get<std::vector<std::string>>(),
              ::testing::Contains(HasSubstr("in.prm:2")));
  EXPECT_THAT(outcome.err, HasSubstr("in.prm:2"));
  EXPECT_EQ(outcome.err.find("in.prm:2"), outcome.err.rfind("in.prm:2"));
}

}  // namespace
}  // namespace hjsolve::testing
