#include "hjsolve/base/control_groups.h"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "hjsolve/base/text.h"
#include "hjsolve/base/types.h"

namespace hjsolve {
namespace {

namespace fs = std::filesystem;

// The folders of this process's groups for a controller, and of all groups that enclose them.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  const auto descend = [&](const std::string& mount, const fs::path& group) {
    folders.push_back(root / "sys/fs/cgroup" / mount);
    for (const fs::path& part : group.relative_path()) folders.push_back(folders.back() / part);
  };
  // A line is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2.
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, list, group; std::getline(groups, number, ':') &&
                                        std::getline(groups, list, ':') &&
                                        std::getline(groups, group);) {
    const std::vector<std::string> names = split(list, ',');
    if (!list.empty() && std::count(names.begin(), names.end(), controller) == 0) continue;
    descend(list, group);
    // Controllers that share a hierarchy are mounted under their list, or under each one's name.
    if (names.size() > 1) descend(controller, group);
  }
  return folders;
}

// Infinite for a missing file, and for "max" and -1, which stand for no limit.
double limit_in(const fs::path& file) {
  double value = 0;
  return std::ifstream(file) >> value && value >= 0 ? value : infinity;
}

double quota_in_cores(const fs::path& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    quota = limit_in(folder / "cpu.cfs_quota_us");
    period = limit_in(folder / "cpu.cfs_period_us");
  }
  return quota / period > 0 ? quota / period : infinity;
}

}  // namespace

double control_group_memory(const fs::path& root) {
  double limit = infinity;
  for (const fs::path& folder : group_folders(root, "memory")) {
    limit = std::min(
        {limit, limit_in(folder / "memory.max"), limit_in(folder / "memory.limit_in_bytes")});
  }
  return limit;
}

unsigned cores_within_quota(unsigned cores, const fs::path& root) {
  double limit = cores;
  for (const fs::path& folder : group_folders(root, "cpu"))
    limit = std::min(limit, std::ceil(quota_in_cores(folder)));
  return static_cast<unsigned>(limit);
}

}  // namespace hjsolve
