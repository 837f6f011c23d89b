#include <fairknap/resources.hpp>

#include "parallel/cgroup.hpp"
#include "tests/support/scratch_folder.hpp"

#include <gtest/gtest.h>
#include <sched.h>

#include <thread>

namespace fairknap::test {
namespace {

TEST(Cgroup, Version2TakesTheTightestLimitAmongTheAncestors) {
    const ScratchFolder root;
    root.write("proc/self/cgroup", "0::/slurm/job:7/step\n");
    root.write("proc/self/mountinfo",
               "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
               "30 22 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    root.write("cg/slurm/cpu.max", "800000 100000\n");
    root.write("cg/slurm/job:7/cpu.max", "250000 100000\n");
    root.write("cg/slurm/job:7/step/cpu.max", "max 100000\n");
    root.write("cg/slurm/memory.high", "3000\n");
    root.write("cg/slurm/job:7/memory.max", "4000\n");
    root.write("cg/slurm/job:7/step/memory.max", "max\n");
    EXPECT_EQ(parallel::cgroup_cores(root.path()), 2.5);
    EXPECT_EQ(parallel::cgroup_memory(root.path()), 3000);
}

TEST(Cgroup, Version1InAContainerFindsItsGroupAtTheMount) {
    const ScratchFolder root;
    root.write("proc/self/cgroup",
               "5:cpuset:/\n4:memory:/docker/abc/inner\n2:cpu,cpuacct:/docker/abc\n0::/\n");
    root.write("proc/self/mountinfo",
               "31 22 0:27 / /cg/set ro - cgroup cgroup rw,cpuset\n"
               "32 22 0:28 /docker/abc /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
               "33 22 0:29 /docker/abc /cg/memory ro - cgroup cgroup rw,memory\n");
    root.write("cg/cpu/cpu.cfs_quota_us", "50000\n");
    root.write("cg/cpu/cpu.cfs_period_us", "100000\n");
    root.write("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    root.write("cg/memory/inner/memory.limit_in_bytes", "2048\n");
    EXPECT_EQ(parallel::cgroup_cores(root.path()), 0.5);
    EXPECT_EQ(parallel::cgroup_memory(root.path()), 2048);

    root.write("cg/cpu/cpu.cfs_quota_us", "-1\n");
    EXPECT_EQ(parallel::cgroup_cores(root.path()), std::nullopt);
}

TEST(Cgroup, ASystemWithoutThemHasNoLimits) {
    const ScratchFolder root;
    EXPECT_EQ(parallel::cgroup_cores(root.path()), std::nullopt);
    EXPECT_EQ(parallel::cgroup_memory(root.path()), std::nullopt);
}

TEST(Resources, ThreadsFollowTheAffinityMask) {
    const std::jthread pinned([] {
        cpu_set_t mask{};
        CPU_SET(static_cast<std::size_t>(sched_getcpu()), &mask);
        ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
        EXPECT_EQ(usable_threads(), 1U);
    });
}

}  // namespace
}  // namespace fairknap::test
