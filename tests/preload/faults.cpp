// Preloaded into the program, this makes its Nth write or rename go wrong. HJSOLVE_FAULT is
// "N S" to raise the signal S there, or "N 0" for a disk that is full from then on. With
// HJSOLVE_TRACE, each rename and each sync is printed.
#include <dlfcn.h>
#include <sys/stat.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

// Returns whether the disk is full.
bool count_operation() {
  static long count = 0;
  const char* const fault = std::getenv("HJSOLVE_FAULT");
  if (fault == nullptr) return false;
  char* rest = nullptr;
  const long moment = std::strtol(fault, &rest, 10);
  const auto signal = static_cast<int>(std::strtol(rest, nullptr, 10));
  if (++count == moment && signal != 0) std::raise(signal);
  return signal == 0 && count >= moment;
}

void trace(const char* operation, const char* object) {
  if (std::getenv("HJSOLVE_TRACE") != nullptr) std::fprintf(stderr, "%s %s\n", operation, object);
}

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

ssize_t write_with_fault(int descriptor, const void* bytes, size_t size) __asm__("write");
int rename_with_fault(const char* from, const char* to) __asm__("rename");
int fsync_with_trace(int descriptor) __asm__("fsync");

// A large write is cut in two, so that faults fall within a file too.
ssize_t write_with_fault(int descriptor, const void* bytes, size_t size) {
  struct stat file {};
  if (descriptor > 2 && fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode)) {
    if (count_operation()) {
      errno = ENOSPC;
      return -1;
    }
    if (file.st_size == 0 && size > 2000) size /= 2;
  }
  return original<decltype(write_with_fault)>("write")(descriptor, bytes, size);
}

int rename_with_fault(const char* from, const char* to) {
  count_operation();
  const char* const slash = std::strrchr(to, '/');
  trace("rename", slash == nullptr ? to : slash + 1);
  return original<decltype(rename_with_fault)>("rename")(from, to);
}

int fsync_with_trace(int descriptor) {
  struct stat file {};
  trace("sync", fstat(descriptor, &file) == 0 && S_ISDIR(file.st_mode) ? "folder" : "file");
  return original<decltype(fsync_with_trace)>("fsync")(descriptor);
}
}
#pragma GCC visibility pop
