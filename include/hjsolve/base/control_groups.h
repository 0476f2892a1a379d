// The limits that a container or a batch system sets through Linux's control groups, version 1 or
// 2. A limit on any enclosing group holds too. `root` is the folder that holds proc/ and sys/.
#pragma once

#include <filesystem>

namespace hjsolve {

/// In bytes; infinite if there is no limit.
double control_group_memory(const std::filesystem::path& root = "/");

/// How many of the machine's `cores` the quota of processor time keeps busy, rounded up.
unsigned cores_within_quota(unsigned cores, const std::filesystem::path& root = "/");

}  // namespace hjsolve
