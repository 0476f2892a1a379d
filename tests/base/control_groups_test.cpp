#include "hjsolve/base/control_groups.h"

#include <gtest/gtest.h>

#include <map>

#include "hjsolve/base/types.h"
#include "support/files.h"

namespace hjsolve::testing {
namespace {

// A folder like /, with these files under sys/fs/cgroup.
std::filesystem::path system_with(const std::string& groups,
                                  const std::map<std::string, std::string>& files) {
  std::filesystem::path root = scratch();
  create_directories(root / "proc/self");
  save("cgroup", groups, root / "proc/self");
  for (const auto& [name, text] : files) {
    create_directories((root / "sys/fs/cgroup" / name).parent_path());
    save(name, text, root / "sys/fs/cgroup");
  }
  return root;
}

TEST(ControlGroups, OfVersion2LimitThroughAnyEnclosingGroup) {
  const auto root =
      system_with("0::/jobs/job:7/step\n", {{"jobs/cpu.max", "800000 100000\n"},
                                            {"jobs/job:7/cpu.max", "125000 50000\n"},
                                            {"jobs/job:7/step/cpu.max", "max 100000\n"},
                                            {"other/cpu.max", "100000 100000\n"},
                                            {"jobs/memory.max", "4096\n"},
                                            {"jobs/job:7/memory.max", "max\n"}});
  EXPECT_EQ(cores_within_quota(64, root), 3);
  EXPECT_EQ(cores_within_quota(2, root), 2);
  EXPECT_EQ(control_group_memory(root), 4096);
  EXPECT_EQ(cores_within_quota(64, system_with("0::/\n", {{"cpu.max", "1000 100000\n"}})), 1);
}

TEST(ControlGroups, OfVersion1AreFoundUnderEitherName) {
  for (const std::string mount : {"cpu", "cpu,cpuacct"}) {
    const auto root = system_with("5:cpuset:/b\n4:memory:/b\n3:cpu,cpuacct:/a/b\n0::/\n",
                                  {{mount + "/a/cpu.cfs_quota_us", "400000\n"},
                                   {mount + "/a/cpu.cfs_period_us", "100000\n"},
                                   {mount + "/a/b/cpu.cfs_quota_us", "-1\n"},
                                   {mount + "/a/b/cpu.cfs_period_us", "100000\n"},
                                   {mount + "/b/cpu.cfs_quota_us", "100000\n"},
                                   {mount + "/b/cpu.cfs_period_us", "100000\n"},
                                   {"memory/b/memory.limit_in_bytes", "8192\n"}});
    EXPECT_EQ(cores_within_quota(64, root), 4);
    EXPECT_EQ(control_group_memory(root), 8192);
  }
}

TEST(ControlGroups, LimitNothingWhereThereAreNone) {
  for (const auto& root : {scratch(), system_with("0::/a\n", {{"a/cpu.max", "max 100000\n"}})}) {
    EXPECT_EQ(cores_within_quota(64, root), 64);
    EXPECT_EQ(control_group_memory(root), infinity);
  }
}

}  // namespace
}  // namespace hjsolve::testing
