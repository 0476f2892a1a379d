#include "hjsolve/base/launcher.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

// The variables in which a launcher gives the number of its tasks, and this one's index.
struct LauncherVariables {
  const char* count;
  const char* index;
};

// A launcher may run within another's task, so the inner ones come first. SLURM_NTASKS is not
// among them: it is the size of the allocation, and a batch script's one process has it too.
constexpr std::array<LauncherVariables, 10> launchers{{
    {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},  // Open MPI
    {"PMI_SIZE", "PMI_RANK"},                          // MPICH, Intel MPI, srun --mpi=pmi2
    {"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK"},    // MVAPICH
    {"MPIRUN_NPROCS", "MPIRUN_RANK"},                  // mpirun_rsh
    {"", "PMI_ID"},                                    // MPICH, through a port
    {"", "PALS_RANKID"},                               // Cray PALS
    {"", "ALPS_APP_PE"},                               // Cray ALPS
    {"JSM_NAMESPACE_SIZE", "JSM_NAMESPACE_RANK"},      // IBM jsrun
    {"FLUX_JOB_SIZE", "FLUX_TASK_RANK"},               // Flux
    {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"},          // srun
}};

std::string variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string shown_if_above(const char* name, double bound) {
  return to_number(variable(name)) > bound ? fmt::format("{}={}", name, variable(name)) : "";
}

// `srun -n 8 --pty bash` gives one shell, in the first task, and what is typed there runs once.
bool is_typed_in_slurm_shell() {
  return !variable("SLURM_PTY_PORT").empty() && variable("SLURM_PROCID") == "0" &&
         variable("SLURM_TASK_PID") != std::to_string(getpid());
}

std::string evidence_of_several_tasks() {
  for (const auto& [count, index] : launchers) {
    if (starts_with(count, "SLURM") && is_typed_in_slurm_shell()) break;
    if (!variable(count).empty()) return shown_if_above(count, 1);
    if (std::string shown = shown_if_above(index, 0); !shown.empty()) return shown;
  }
  // PALS counts only the tasks on this machine, and PMIx none.
  const std::string local = shown_if_above("PALS_LOCAL_SIZE", 1);
  return local.empty() ? shown_if_above("PMIX_RANK", 0) : local;
}

// Debian's Open MPI joins its own mpirun, a PMIx server and Flux. Under any other launcher it makes
// each task a world of its own, or aborts.
Launch read_launch() {
  const std::string choice = fold(variable("HJSOLVE_TASKS"));
  if (choice == "independent") return {};
  const std::string evidence = evidence_of_several_tasks();
  if (choice == "join" || !variable("OMPI_COMM_WORLD_SIZE").empty() ||
      (!variable("PMI_SIZE").empty() && !variable("FLUX_JOB_ID").empty()))
    return {evidence, !evidence.empty()};
  return {evidence, !variable("PMIX_RANK").empty() && variable("PMI_SIZE") != "1"};
}

}  // namespace

const Launch& find_launch() {
  static const Launch launch = read_launch();
  return launch;
}

void refuse_unjoined_tasks(int joined_ranks) {
  const std::string choice = fold(variable("HJSOLVE_TASKS"));
  if (!choice.empty() && choice != "independent" && choice != "join") {
    throw InputError(
        fmt::format("HJSOLVE_TASKS is '{}'. Set it to independent or join, or unset it.",
                    variable("HJSOLVE_TASKS")));
  }
  const std::string& evidence = find_launch().evidence;
  if (evidence.empty() || joined_ranks > 1) return;
  throw InputError(fmt::format(
      "this is one of several tasks ({}) of a launcher that hjsolve's MPI cannot join, so each "
      "would solve the whole problem. Start one task, or share a run with Open MPI's mpirun or "
      "'srun --mpi=pmix'. To run independent copies on purpose, set HJSOLVE_TASKS=independent in "
      "the environment.",
      evidence));
}

}  // namespace hjsolve
