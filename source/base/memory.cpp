#include "hjsolve/base/memory.h"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "hjsolve/base/control_groups.h"
#include "hjsolve/base/error.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

double page_size() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

double mapped_bytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * page_size();
}

std::string in_units(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.3g} MB", bytes / 1e6);
  return bytes < 1e12 ? fmt::format("{:.3g} GB", bytes / 1e9)
                      : fmt::format("{:.3g} TB", bytes / 1e12);
}

}  // namespace

double memory_limit() {
  // Reading the container's files would take a tenth of a small run.
  static const double of_machine =
      std::min(page_size() * static_cast<double>(sysconf(_SC_PHYS_PAGES)), control_group_memory());
  double limit = of_machine;
  rlimit space{};
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY) {
    limit = std::min(limit, static_cast<double>(space.rlim_cur) - mapped_bytes());
  }
  return limit;
}

MemoryCap::MemoryCap(double bytes) {
  getrlimit(RLIMIT_AS, &before_);
  rlimit capped = before_;
  const double mapped = mapped_bytes();
  if (mapped > 0 && mapped + bytes < static_cast<double>(capped.rlim_cur))
    capped.rlim_cur = static_cast<rlim_t>(mapped + bytes);
  setrlimit(RLIMIT_AS, &capped);
}

MemoryCap::~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }

void release_free_memory() { malloc_trim(0); }

std::vector<double> large_array(std::size_t size) {
  std::vector<double> values;
  resize_large(values, size);
  return values;
}

double share_of_machine() { return static_cast<double>(ranks_on_this_machine()) / rank_count(); }

void require_memory(double bytes, const std::string& what, const std::string& remedy) {
  const double limit = memory_limit();
  if (bytes <= limit) return;
  throw InputError(fmt::format("{} would need {} of memory, and there are {}. {}", what,
                               in_units(bytes), in_units(limit), remedy));
}

}  // namespace hjsolve
