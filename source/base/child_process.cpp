#include "hjsolve/base/child_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"

namespace hjsolve {
namespace {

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

[[noreturn]] void be_child(const std::function<std::string()>& work, int output) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  const int nothing = open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (standard != output) dup2(nothing, standard);
  }
  // A library that calls exit must not run the parent's destructors here.
  std::atexit([] { _exit(EXIT_FAILURE); });
  try {
    const std::string result = work();
    const std::size_t size = result.size();
    if (transfer(write, output, reinterpret_cast<const char*>(&size), sizeof size)) {
      transfer(write, output, result.data(), size);
    }
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  _exit(EXIT_SUCCESS);
}

}  // namespace

std::optional<std::string> run_in_child(const std::function<std::string()>& work) {
  std::array<int, 2> ends{};
  std::fflush(nullptr);
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) throw RunError(fmt::format("cannot start a process: {}.", std::strerror(errno)));
  if (child == 0) be_child(work, ends[1]);
  close(ends[1]);
  std::optional<std::string> result;
  std::size_t size = 0;
  if (transfer(read, ends[0], reinterpret_cast<char*>(&size), sizeof size)) {
    resize_large(result.emplace(), size);
    if (!transfer(read, ends[0], result->data(), size)) result.reset();
  }
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return result;
}

}  // namespace hjsolve
