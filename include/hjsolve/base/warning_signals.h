// SIGUSR1, SIGUSR2 and SIGXCPU, with which batch systems warn that a job's time is running out.
// Only the program catches them: in a process that uses the library they stay that process's own.
#pragma once

namespace hjsolve {

/// From now on they do not end the process, and are kept until they are taken.
void catch_warning_signals();

/// Gives them the effect that they had before `catch_warning_signals`.
void release_warning_signals();

/// The signal that has come since the last call, or 0. Of several, SIGXCPU is the one returned.
int take_warning_signal();

}  // namespace hjsolve
