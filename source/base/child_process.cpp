#include "hjsolve/base/child_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "hjsolve/base/error.h"
#include "hjsolve/base/interrupt.h"
#include "hjsolve/base/large_pages.h"

namespace hjsolve {
namespace {

constexpr int reply_descriptor = 3;
// The loader's exit status for a library that it cannot find.
constexpr int not_loaded = 127;
constexpr int milliseconds_between_checks = 100;

// Moves all `size` bytes with read or write; false if the other end closed first.
template <typename Call, typename Byte>
bool transfer(Call call, int descriptor, Byte* bytes, std::size_t size) {
  while (size > 0) {
    const ssize_t moved = call(descriptor, bytes, size);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) return false;
    bytes += moved;
    size -= moved;
  }
  return true;
}

// Returns the number of the error, or 0.
int spawn(std::vector<std::string> command, int reply, pid_t& child) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t k = 0; k < command.size(); ++k) words[k] = command[k].data();
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, reply, reply_descriptor);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, standard, "/dev/null", O_RDWR, 0);
  // A batch system's warning to the whole job is for the parent to answer.
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int signal : {SIGUSR1, SIGUSR2, SIGXCPU}) sigaddset(&blocked, signal);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawn(&child, words[0], &files, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

std::optional<std::string> read_reply(int descriptor) {
  pollfd wanted{descriptor, POLLIN, 0};
  while (poll(&wanted, 1, milliseconds_between_checks) <= 0) check_interrupt();
  std::size_t size = 0;
  if (!transfer(read, descriptor, reinterpret_cast<char*>(&size), sizeof size)) return std::nullopt;
  std::string reply;
  resize_large(reply, size);
  if (!transfer(read, descriptor, reply.data(), size)) return std::nullopt;
  return reply;
}

int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

[[noreturn]] void fail_to_spawn(int error) {
  throw RunError(fmt::format("cannot start a process: {}.", std::strerror(error)));
}

}  // namespace

ChildOutcome run_child(std::vector<std::string> command) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_spawn(errno);
  pid_t child = 0;
  const int error = spawn(std::move(command), ends[1], child);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    if (error == EAGAIN || error == ENOMEM) fail_to_spawn(error);
    return {std::nullopt, false};
  }
  ChildOutcome outcome;
  try {
    outcome.reply = read_reply(ends[0]);
  } catch (...) {
    close(ends[0]);
    kill(child, SIGKILL);
    wait_for(child);
    throw;
  }
  close(ends[0]);
  const int status = wait_for(child);
  outcome.has_started = !WIFEXITED(status) || WEXITSTATUS(status) != not_loaded;
  return outcome;
}

void serve_parent(const std::function<std::string()>& work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  fcntl(reply_descriptor, F_SETFD, FD_CLOEXEC);
  try {
    const std::string reply = work();
    const std::size_t size = reply.size();
    if (transfer(write, reply_descriptor, reinterpret_cast<const char*>(&size), sizeof size))
      transfer(write, reply_descriptor, reply.data(), size);
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace hjsolve
