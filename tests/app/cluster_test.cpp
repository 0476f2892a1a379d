// Runs under batch systems: their launchers, their warning signals and their networks.
#include <gmock/gmock.h>

#include <csignal>

#include "hjsolve/base/text_file.h"
#include "support/runs.h"

namespace hjsolve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::HasSubstr;

// u = x + 2y - t/2, which the schemes move exactly.
const Settings batch_plane = cube(2, "0", "1", 16) + with_solution("px/2", "x + 2*y - t/2", "1") +
                             Settings{"Output/Frames=2", "Output/Probes=0.5, 0.25",
                                      "Output/Checkpoint interval=none", "Time/Step=0.03125"};

Settings loud_run(const Settings& settings, const fs::path& folder) {
  return Settings{HJSOLVE_PROGRAM} + command_for("run", settings) + Settings{"--output", folder};
}

void expect_plane_solved(const Outcome& outcome, const fs::path& folder) {
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_NEAR(summary_in(folder)["probes"][0], 0.5, 1e-12);
}

const Settings allocation{"SLURM_JOB_ID=7", "SLURM_JOBID=7", "SLURM_NODELIST=node",
                          "SLURM_NTASKS=8", "SLURM_PROCID=0"};
const Settings srun_of_8 = allocation + Settings{"SLURM_STEP_ID=0", "SLURM_STEP_NUM_TASKS=8"};

TEST(Launchers, ThatMpiCannotJoinAreRefused) {
  for (const Settings& variables : std::vector<Settings>{
           srun_of_8,
           srun_of_8 + Settings{"SLURM_PROCID=3", "SLURM_PTY_PORT=1"},
           srun_of_8 + Settings{"PMI_SIZE=8", "PMI_RANK=0"},
           allocation + Settings{"SLURM_STEP_NUM_TASKS=1", "PMI_SIZE=2", "PMI_RANK=1"},
           {"PMI_SIZE=2", "PMI_RANK=0", "HJSOLVE_TASKS=join"},
           {"MV2_COMM_WORLD_SIZE=2", "MV2_COMM_WORLD_RANK=0"},
           {"PALS_RANKID=0", "PALS_LOCAL_SIZE=4"},
           {"ALPS_APP_PE=1"},
           {"PMIX_RANK=1"}}) {
    const fs::path folder = scratch() / "output";
    const Outcome outcome = execute(Settings{"env"} + variables + run_command(batch_plane, folder));
    EXPECT_EQ(outcome.status, 2) << variables.back();
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("mpirun"), HasSubstr("HJSOLVE_TASKS=independent")));
    EXPECT_FALSE(exists(folder));
  }
  EXPECT_THAT(execute(Settings{"env", "HJSOLVE_TASKS=1"} + run_command(batch_plane, scratch())).err,
              HasSubstr("independent or join"));
}

TEST(Launchers, LetOneTaskAndIndependentCopiesRun) {
  for (const Settings& variables : std::vector<Settings>{
           allocation,
           allocation + Settings{"SLURM_ARRAY_TASK_ID=3", "SLURM_ARRAY_TASK_COUNT=9"},
           srun_of_8 + Settings{"SLURM_STEP_NUM_TASKS=1"},
           srun_of_8 + Settings{"SLURM_PTY_PORT=1", "SLURM_TASK_PID=1"},
           srun_of_8 + Settings{"SLURM_PROCID=1", "OMPI_COMM_WORLD_SIZE=1"},
           {"PMI_SIZE=1", "PMI_RANK=0"},
           srun_of_8 + Settings{"PMI_SIZE=8", "HJSOLVE_TASKS=independent"}}) {
    SCOPED_TRACE(variables.back());
    const fs::path folder = scratch();
    expect_plane_solved(execute(Settings{"env"} + variables + run_command(batch_plane, folder)),
                        folder);
  }
  EXPECT_EQ(execute(Settings{"env"} + srun_of_8 + Settings{HJSOLVE_PROGRAM, "--version"}).status,
            0);
}

TEST(WarningSignals, HaveACheckpointWrittenFromWhichARunResumes) {
  for (const int signal : {SIGUSR1, SIGUSR2, SIGXCPU}) {
    const fs::path folder = scratch();
    const Outcome outcome = execute(with_fault(5, signal, loud_run(batch_plane, folder)));
    if (signal == SIGXCPU) {
      EXPECT_EQ(outcome.status, 3);
      EXPECT_THAT(outcome.err, HasSubstr("stopped by SIGXCPU at t = 0.03125"));
    } else {
      expect_plane_solved(outcome, folder);
      EXPECT_THAT(outcome.err, HasSubstr("checkpoint  at t = 0.03125, on SIGUSR"));
      // The last checkpoint is that of the end.
      fs::remove(folder / "checkpoint.hjc");
    }
    const Outcome resumed = execute(loud_run(batch_plane, folder) + Settings{"--resume"});
    EXPECT_THAT(resumed.err, HasSubstr("resumed     at t = 0.03125"));
    expect_plane_solved(resumed, folder);
  }
}

// The first write is the copy of the mesh that Gmsh reads.
TEST(WarningSignals, WaitForTheEndOfTheSetUp) {
  const Outcome outcome =
      execute(with_fault(1, SIGUSR1, loud_run(problems_in_space().at("p1-euler"), scratch())));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("on SIGUSR1"));
}

TEST(WarningSignals, ReachTheRanksThroughMpirun) {
  const std::string script = R"(
    "$@" 2> log &
    await() { until grep -qs "$1" log; do kill -0 $! || exit 1; sleep 0.1; done; }
    await '^scheme'
    for signal in USR1 USR2; do kill -$signal $!; await "on SIG$signal"; done
    cp output/checkpoint.hjc .
    kill $!; wait)";
  const fs::path folder = scratch();
  const Settings endless = batch_plane + Settings{"Time/End time=1e9"};
  const Outcome outcome = execute(
      Settings{"bash", "-c", script, "bash"} + on_ranks(2, loud_run(endless, folder / "output")),
      folder);
  ASSERT_EQ(outcome.status, 0) << read_bytes(folder / "log");
  // The plane has sunk, and has the same rise between its corners.
  const std::vector<double> u = stored_field(folder);
  EXPECT_LT(u.front(), 0);
  EXPECT_NEAR(u.back() - u.front(), 3, 1e-6);
}

TEST(Checkpoints, HaveTheirFolderSyncedAfterTheRename) {
  const Outcome outcome =
      execute(Settings{"env", std::string("LD_PRELOAD=") + HJSOLVE_FAULTS, "HJSOLVE_TRACE=1"} +
              run_command(batch_plane + Settings{"Output/Checkpoint interval=600"}, scratch()));
  EXPECT_THAT(outcome.err, HasSubstr("sync file\nrename checkpoint-previous.hjc\n"
                                     "rename checkpoint.hjc\nsync folder\n"));
}

TEST(Ranks, AgreeWithOneOverTcp) {
  for (const char* name : {"weno5", "p1-euler"}) {
    const Settings settings = problems_in_space().at(name);
    const fs::path folder = scratch();
    run_here(settings, folder / "one");
    Settings command =
        on_ranks(3, Settings{"--mca", "pml", "ob1", "--mca", "btl_tcp_if_include", "lo"} +
                        run_command(settings, folder / "three"));
    *(std::find(command.begin(), command.end(), "btl") + 1) = "tcp,self";
    const Outcome outcome = execute(command);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(summary_in(folder / "three")["ranks"], 3);
    EXPECT_LE(relative_difference(stored_field(folder / "one"), stored_field(folder / "three")),
              1e-12);
  }
}

}  // namespace
}  // namespace hjsolve::testing
