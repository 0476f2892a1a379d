#include "hjsolve/base/large_pages.h"

#include <sys/mman.h>

#include <memory>

namespace hjsolve {

void ask_for_large_pages(void* first, std::size_t bytes) {
  constexpr std::size_t large_page = 1 << 21;
  if (std::align(large_page, large_page, first, bytes) != nullptr)
    madvise(first, bytes / large_page * large_page, MADV_HUGEPAGE);
}

}  // namespace hjsolve
