#include "hjsolve/base/large_pages.h"

#include <gtest/gtest.h>

#include <vector>

namespace hjsolve {
namespace {

TEST(LargePages, ResizeAsAVectorDoes) {
  for (const std::size_t size : {0, 2, 1000, 3000001}) {
    std::vector<int> expected{7, 8, 9};
    std::vector<int> values = expected;
    expected.resize(size);
    resize_large(values, size);
    EXPECT_TRUE(values == expected) << size;
  }
}

}  // namespace
}  // namespace hjsolve
