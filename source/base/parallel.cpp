#include "hjsolve/base/parallel.h"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <memory>
#include <thread>
#include <utility>

#include "hjsolve/base/control_groups.h"
#include "hjsolve/base/interrupt.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {

struct ThreadTeam::Arena {
  explicit Arena(unsigned count) : threads(count), tasks(static_cast<int>(count)) {}

  unsigned threads;
  tbb::task_arena tasks;
};

namespace {

unsigned cores() { return static_cast<unsigned>(tbb::info::default_concurrency()); }

// Ranks that are not bound to cores of their own share those of the machine. Threads beyond a
// quota would use it up early in each period, and then all wait.
unsigned default_threads() {
  const unsigned usable = cores_within_quota(std::thread::hardware_concurrency());
  return std::clamp(usable / ranks_on_this_machine(), 1U, cores());
}

struct Pool {
  explicit Pool(unsigned count)
      : arena(count == 0 ? default_threads() : std::min(count, cores())),
        limit(tbb::global_control::max_allowed_parallelism, arena.threads) {}

  ThreadTeam::Arena arena;
  tbb::global_control limit;
};

std::unique_ptr<Pool>& pool() {
  static auto instance = std::make_unique<Pool>(0);
  return instance;
}

// That of the team which this thread has started or works for, or null.
thread_local ThreadTeam::Arena* team_arena = nullptr;

ThreadTeam::Arena& current_arena() { return team_arena != nullptr ? *team_arena : pool()->arena; }

class WorkFor {
 public:
  explicit WorkFor(ThreadTeam::Arena* team) : before_(std::exchange(team_arena, team)) {}
  ~WorkFor() { team_arena = before_; }
  WorkFor(const WorkFor&) = delete;
  WorkFor& operator=(const WorkFor&) = delete;

 private:
  ThreadTeam::Arena* before_;
};

}  // namespace

ThreadTeam::ThreadTeam(unsigned count)
    : arena_(
          std::make_unique<Arena>(count == 0 ? thread_count() : std::min(count, thread_count()))),
      outer_(std::exchange(team_arena, arena_.get())) {}

ThreadTeam::~ThreadTeam() { team_arena = outer_; }

void set_thread_count(unsigned count) {
  pool().reset();
  pool() = std::make_unique<Pool>(count);
}

unsigned thread_count() { return current_arena().threads; }

void detail::run_chunks(std::size_t size, std::size_t chunk, ChunkCall call, const void* body) {
  using Range = tbb::blocked_range<std::size_t>;
  const Range all(0, (size + chunk - 1) / chunk, std::max<std::size_t>(1, items_per_task / chunk));
  const auto run = [&, team = team_arena](const Range& range) {
    const WorkFor worker(team);
    check_interrupt();
    for (std::size_t c = range.begin(); c < range.end(); ++c) {
      call(body, c * chunk, std::min(size, (c + 1) * chunk));
    }
  };
  if (thread_count() == 1 || !all.is_divisible()) {
    run(all);
  } else {
    current_arena().tasks.execute([&] { tbb::parallel_for(all, run); });
  }
}

}  // namespace hjsolve
