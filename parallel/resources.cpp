#include <fairknap/resources.hpp>

#include "parallel/cgroup.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>

namespace fairknap {
namespace {

unsigned cores_in_affinity_mask() {
    // One `cpu_set_t` holds 1,024 cores, and the call fails on a machine with more.
    std::array<cpu_set_t, 16> mask{};
    if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) {
        return std::thread::hardware_concurrency();
    }
    return static_cast<unsigned>(CPU_COUNT_S(sizeof mask, mask.data()));
}

double memory_of_machine_and_cgroup() {
    const double machine =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    return std::min(machine, parallel::cgroup_memory().value_or(machine));
}

}  // namespace

unsigned usable_threads() {
    // Control groups are read once, because that takes as long as a small solve.
    static const std::optional<double> quota = parallel::cgroup_cores();
    const double cores = cores_in_affinity_mask();
    return static_cast<unsigned>(std::max(1.0, std::min(cores, std::ceil(quota.value_or(cores)))));
}

std::uint64_t usable_memory() {
    static const auto installed = static_cast<std::uint64_t>(memory_of_machine_and_cgroup());
    std::uint64_t bytes = installed;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
            bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
        }
    }
    // The other half is for the election itself, and for other programs.
    return bytes / 2;
}

}  // namespace fairknap
