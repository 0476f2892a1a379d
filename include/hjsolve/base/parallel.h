// Threads. Work is cut into chunks that do not depend on the thread count, so no result does.
#pragma once

#include <cstddef>
#include <memory>

namespace hjsolve {

/// Uses at most `count` threads from now on, and at most one per core; 0 means this rank's share
/// of the cores.
void set_thread_count(unsigned count);
unsigned thread_count();

/// While it lives, the loops that this thread starts share no queue with those of other threads, so
/// that several runs can go on at once. They use at most `count` threads; 0 sets no new limit.
class ThreadTeam {
 public:
  struct Arena;

  explicit ThreadTeam(unsigned count);
  ~ThreadTeam();
  ThreadTeam(const ThreadTeam&) = delete;
  ThreadTeam& operator=(const ThreadTeam&) = delete;

 private:
  std::unique_ptr<Arena> arena_;
  Arena* outer_;
};

namespace detail {
/// Below this many items, waking another thread costs more than it saves.
inline constexpr std::size_t items_per_task = 4096;

using ChunkCall = void (*)(const void* body, std::size_t begin, std::size_t end);
void run_chunks(std::size_t size, std::size_t chunk, ChunkCall call, const void* body);
}  // namespace detail

/// Calls `body(begin, end)` on consecutive ranges of `chunk` items that cover [0, size).
template <typename Body>
void for_chunks(std::size_t size, std::size_t chunk, const Body& body) {
  const detail::ChunkCall call = [](const void* erased, std::size_t begin, std::size_t end) {
    (*static_cast<const Body*>(erased))(begin, end);
  };
  detail::run_chunks(size, chunk, call, &body);
}

/// Calls `body(i)` for each i in [0, size).
template <typename Body>
void for_each_index(std::size_t size, const Body& body) {
  for_chunks(size, 1024, [&body](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// The same for a few long tasks, each of which is worth a thread.
template <typename Body>
void for_each_task(std::size_t count, const Body& body) {
  constexpr std::size_t items = detail::items_per_task;
  for_chunks(count * items, items, [&](std::size_t begin, std::size_t) { body(begin / items); });
}

}  // namespace hjsolve
