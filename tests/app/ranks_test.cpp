// Runs on several MPI ranks, against the same on one.
#include <gmock/gmock.h>

#include <csignal>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/base/text.h"
#include "hjsolve/base/text_file.h"
#include "hjsolve/io/read_npy.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;

// Starting MPI takes longer than a small problem, so one launch of this test solves them all.
TEST(RankWorker, DISABLED_SolvesEachProblem) {
  const RankSession session;
  for (const auto& problem : problems_in_space()) {
    set_thread_count(1);
    EXPECT_NO_THROW(together([&] { run_here(problem.second, problem.first); })) << problem.first;
  }
}

fs::path solve_all_on(int ranks) {
  fs::path folder = scratch();
  const Outcome outcome =
      execute(on_ranks(ranks, {"env", "-u", "GTEST_TOTAL_SHARDS", "-u", "GTEST_SHARD_INDEX",
                               fs::read_symlink("/proc/self/exe"),
                               "--gtest_also_run_disabled_tests", "--gtest_filter=RankWorker.*"}),
              folder);
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  return folder;
}

// Numbers within the tolerance, and all else equal.
void expect_alike(const Json& ours, const Json& theirs, double tolerance,
                  const std::string& where) {
  if (ours.is_number() && theirs.is_number()) {
    EXPECT_NEAR(ours, theirs, tolerance * (1 + std::abs(ours.get<double>()))) << where;
  } else if (ours.is_structured() && ours.size() == theirs.size()) {
    for (auto a = ours.begin(), b = theirs.begin(); a != ours.end(); ++a, ++b)
      expect_alike(*a, *b, tolerance, ours.is_object() ? where + '/' + a.key() : where);
  } else {
    EXPECT_EQ(ours, theirs) << where;
  }
}

// Without what rightly depends on the ranks. A warning may name another example of its cause.
Json comparable(const fs::path& folder, bool is_explicit) {
  Json summary = summary_in(folder);
  for (const char* name : {"ranks", "halo"}) summary.erase(name);
  for (const char* name :
       {"stages", "newton_iterations", "relaxation_sweeps", "residual", "steady_error"}) {
    if (!is_explicit) summary.erase(name);
  }
  for (Json& warning : summary["warnings"]) warning = warning.get<std::string>().substr(0, 20);
  return summary;
}

TEST(Ranks, AgreeWithOneForEveryScheme) {
  const fs::path one = scratch();
  for (const auto& [name, settings] : problems_in_space()) run_here(settings, one / name);
  std::vector<std::string> viewer{"xvfb-run", "-a",      "-s",
                                  "-noreset", "pvbatch", project("tests/io/compare_in_paraview.py"),
                                  one};
  for (const int ranks : {2, 3}) {
    const fs::path many = solve_all_on(ranks);
    viewer.push_back(many);
    for (const auto& [name, settings] : problems_in_space()) {
      SCOPED_TRACE(name + " on " + std::to_string(ranks));
      // Each implicit step is solved to 1e-11 of the range, and a steady state to 1e-9.
      const bool is_steady = starts_with(name, "hopf-lax") || starts_with(name, "discounted") ||
                             starts_with(name, "implicit-steady");
      const bool is_explicit = !is_steady && !starts_with(name, "implicit");
      const double tolerance = is_explicit ? 1e-12 : (is_steady ? 1e-8 : 2e-10);
      EXPECT_EQ(summary_in(many / name)["ranks"], ranks);
      expect_alike(comparable(one / name, is_explicit), comparable(many / name, is_explicit),
                   tolerance, "summary");
      if (!starts_with(name, "hopf-lax") && !starts_with(name, "marching")) {
        EXPECT_LE(relative_difference(stored_field(one / name), stored_field(many / name)),
                  tolerance);
      }
      for (const auto& [file, bytes] : results_in(one / name)) {
        if (fs::path(file).extension() != ".npy") continue;
        EXPECT_LE(relative_difference(parse_npy(bytes).values,
                                      parse_npy(read_bytes(many / name / file)).values),
                  tolerance)
            << file;
      }
    }
  }
  const Outcome compared = execute(viewer);
  EXPECT_EQ(compared.status, 0) << compared.out << compared.err;
  EXPECT_THAT(compared.out,
              HasSubstr("compared " + std::to_string(2 * (problems_in_space().size() + 1))));
}

TEST(Ranks, CutAGridAlongSeveralAxesAndThreadsChangeNoBit) {
  const Settings settings = Settings{"Domain/Lower corner=0, 0", "Domain/Upper corner=1, 1.1",
                                     "Domain/Cells=200, 190",    "Domain/Periodic=x",
                                     "Output/Frames=1",          "Output/Arrays=last"} +
                            equation("-cos(px + py + 1)", "sin(2*pi*x)*y", "0.005");
  const fs::path folder = scratch();
  run_here(settings, folder / "one");
  for (const std::string threads : {"1", "2"}) {
    const Outcome outcome = execute(
        on_ranks(4, run_command(settings, folder / threads) + Settings{"--threads", threads}));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }
  EXPECT_TRUE(results_in(folder / "1") == results_in(folder / "2"));
  EXPECT_LE(relative_difference(parse_npy(read_bytes(folder / "one/solution.npy")).values,
                                parse_npy(read_bytes(folder / "2/solution.npy")).values),
            1e-12);
}

TEST(Ranks, ResumeFromAnotherNumberOfRanks) {
  for (const char* name : {"p1-tube", "filtered"}) {
    const Settings whole =
        problems_in_space().at(name) + Settings{"Time/End time=0.3", "Output/Frames=3"};
    const fs::path folder = scratch();
    run_here(whole, folder / "once");
    const fs::path parts = folder / "parts";
    run_here(whole + Settings{"Time/End time=0.1", "Output/Frames=1"}, parts);
    const Outcome outcome = execute(on_ranks(
        3, run_command(whole + Settings{"Time/End time=0.2", "Output/Frames=2"}, parts, true)));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    run_here(whole, parts, true);
    EXPECT_LE(relative_difference(stored_field(folder / "once"), stored_field(parts)), 1e-12);
    EXPECT_THAT(read_bytes(parts / "solution.pvd"),
                AllOf(HasSubstr("solution-0001.vtu"), HasSubstr("solution-0002.pvtu"),
                      HasSubstr("solution-0003.vtu")));
    const auto from_frame = [&](const fs::path& frame) {
      return prepare(whole +
                     Settings{"Problem/Fields=old: " + frame.string(), "Problem/Initial value=old"})
          ->u()
          .values();
    };
    EXPECT_LE(relative_difference(from_frame(folder / "once/solution-0002.vtu"),
                                  from_frame(parts / "solution-0002.pvtu")),
              1e-12);
  }
}

TEST(Ranks, EndTogetherWithOneMessage) {
  const Settings grid = cube(2, "0", "1", 24) + equation("px", "x", "1");
  const Settings mesh = grid + Settings{"Scheme/Name=p1"};
  const Settings late_fault{"Problem/Hamiltonian=px + sqrt(2.3 - x - y - t)", "Time/Step=0.01"};
  for (const auto& [settings, status, cause] : std::vector<std::tuple<Settings, int, std::string>>{
           {grid + Settings{"Problem/End time=1"}, 2, "'End time' in subsection Time"},
           {grid + Settings{"Problem/Initial value=log(0.9 - y)"}, 2, "not finite"},
           {grid + late_fault, 3, "not finite"},
           {mesh + late_fault + Settings{"Time/Integrator=nonstandard-iterated"}, 3, "not finite"},
           {equation("px", "x", "1") + Settings{"Domain/Mesh file=gone.msh"}, 2, "gone.msh"},
           {mesh + Settings{"Domain/Cells=1, 1"}, 2, "fewer ranks"},
           {grid + Settings{"Domain/Cells=9, 9"}, 2, "fewer ranks"},
           {cube(1, "0", "1", 99) + equation("px", "x", "1"), 2, "without mpirun"}}) {
    const fs::path folder = scratch() / "output";
    const Outcome outcome = execute(on_ranks(3, run_command(settings, folder)));
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
    EXPECT_EQ(outcome.err.find("error: "), outcome.err.rfind("error: ")) << outcome.err;
    EXPECT_EQ(exists(folder), status == 3) << cause;
  }
}

TEST(Ranks, StopTogetherWhenOneGetsASignal) {
  const Settings settings =
      problems_in_space().at("weno5") + Settings{"Output/Checkpoint interval=0"};
  const fs::path folder = scratch();
  const Outcome outcome =
      execute(on_ranks(2, with_fault(40, SIGTERM, run_command(settings, folder))));
  EXPECT_EQ(outcome.status, 3) << outcome.err;
  EXPECT_EQ(summary_in(folder)["status"], "interrupted");
  run_here(settings, folder, true);
  const fs::path once = scratch();
  run_here(settings, once);
  EXPECT_EQ(stored_field(folder), stored_field(once));
}

TEST(Ranks, AreNotStartedInASerialRun) {
  // MPI cannot start without a messaging layer.
  const Settings broken{"env", "OMPI_MCA_pml=none"};
  const Settings command = run_command(problems_in_space().at("implicit"), scratch());
  EXPECT_EQ(execute(broken + command).status, 0);
  EXPECT_EQ(execute(on_ranks(1, broken + command)).status, 0);
  EXPECT_NE(execute(on_ranks(2, broken + command)).status, 0);
}

}  // namespace
}  // namespace hjsolve::testing
