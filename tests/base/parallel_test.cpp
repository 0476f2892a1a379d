#include "hjsolve/base/parallel.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "hjsolve/base/interrupt.h"

namespace hjsolve::testing {
namespace {

TEST(ThreadTeam, LimitsItsOwnThreadAloneAndWhileItLives) {
  const unsigned before = thread_count();
  {
    const ThreadTeam team(1);
    const std::thread::id own = std::this_thread::get_id();
    for_each_task(64, [&](std::size_t) { EXPECT_EQ(std::this_thread::get_id(), own); });
    std::thread([&] { EXPECT_EQ(thread_count(), before); }).join();
  }
  EXPECT_EQ(thread_count(), before);
}

TEST(Interrupt, EndsALoopWithinItsScope) {
  bool is_wanted = false;
  const std::function<bool()> is_requested = [&] { return is_wanted; };
  std::atomic<std::size_t> done = 0;
  const auto loop = [&] { for_each_task(64, [&](std::size_t) { ++done; }); };
  {
    const InterruptScope scope(&is_requested);
    loop();
    EXPECT_EQ(done.exchange(0), 64U);
    is_wanted = true;
    EXPECT_THROW(loop(), Interrupted);
    EXPECT_LT(done.exchange(0), 64U);
  }
  loop();
  EXPECT_EQ(done, 64U);
}

}  // namespace
}  // namespace hjsolve::testing
