// What the environment says of the launcher that has started this process, such as mpirun or srun.
#pragma once

#include <string>

namespace hjsolve {

struct Launch {
  /// "NAME=VALUE" of the variable that shows this process to be one of several; empty if none does.
  std::string evidence;
  /// Whether to start MPI.
  bool joins = false;
};

/// HJSOLVE_TASKS overrides it: with `independent` the process is alone, and with `join` it starts
/// MPI under any launcher. The first call's answer is kept, since starting MPI rewrites the
/// variables.
const Launch& find_launch();

/// Throws InputError if this process is one of several tasks and `joined_ranks` is 1, so that each
/// would solve the whole problem.
void refuse_unjoined_tasks(int joined_ranks);

}  // namespace hjsolve
