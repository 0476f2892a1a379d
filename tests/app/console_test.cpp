// What a run prints, and what happens when nobody reads it.
#include "hjsolve/io/console.h"

#include <gmock/gmock.h>

#include <csignal>

#include "support/runs.h"

namespace hjsolve::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

// The front x = t passes the first probe, and not the second.
const Settings passing_front =
    cube(2, "0", "1", 10) + equation("px", "x", "0.5") +
    Settings{"Time/Step=0.005", "Output/Fields=arrival time", "Output/Probes=(0.25, 0), (0.9, 1)"};

// The log of its 100 steps, by a clock on which each takes this long.
std::string progress_log(double seconds_per_step) {
  const auto session = prepare(passing_front);
  double now = 7;
  ::testing::internal::CaptureStderr();
  Console console(false, [&] { return now; });
  console.start_progress(0);
  session->advance_to(0.5, [&] {
    now += seconds_per_step;
    console.progress(session->solver(), 0.5);
  });
  return ::testing::internal::GetCapturedStderr();
}

TEST(Console, ReportsProgressByWallTime) {
  for (const auto& [seconds_per_step, lines] :
       {std::pair(1e-4, 0), {0.0625, 3}, {1.0, 10}, {30.0, 50}}) {
    const std::string log = progress_log(seconds_per_step);
    EXPECT_EQ(std::count(log.begin(), log.end(), '\n'), lines) << log;
  }
  EXPECT_THAT(progress_log(1), AllOf(HasSubstr(" 10%  t = 0.05 "), HasSubstr(" 90 s remaining")));
}

TEST(Console, GivesTheArrivalTimesAtTheProbes) {
  EXPECT_THAT(program(command_for("run", passing_front)).err,
              AllOf(HasSubstr("arrival     at (0.25, 0): t = 0.25\n"),
                    HasSubstr("arrival     at (0.9, 1): not reached\n")));
}

// The pipe's reader has ended before the program starts. The status is printed.
Outcome into_closed_pipe(const std::string& redirection, const Settings& arguments,
                         const std::filesystem::path& folder) {
  return execute(Settings{"env", "--default-signal=PIPE", "bash", "-c",
                          "exec 3> >(:); wait $!; \"$@\" " + redirection + "; echo $?", "bash",
                          HJSOLVE_PROGRAM} +
                     arguments,
                 folder);
}

TEST(ClosedPipe, StopsNoRunAndEndsAReportQuietly) {
  const auto folder = scratch();
  EXPECT_EQ(into_closed_pipe(">&3 2>&3", command_for("run", passing_front), folder).out, "0\n");
  EXPECT_NEAR(summary_in(folder / "output")["probes"][1], 0.4, 1e-12);
  EXPECT_EQ(into_closed_pipe("2>&3", {"examples", "around-obstacle"}, folder).out, "0\n");
  EXPECT_TRUE(exists(folder / "around-obstacle.prm"));
  const Outcome report = into_closed_pipe(">&3", {"parameters"}, folder);
  EXPECT_EQ(report.out, std::to_string(128 + SIGPIPE) + '\n');
  EXPECT_EQ(report.err, "");
}

}  // namespace
}  // namespace hjsolve::testing
