#include <fairknap/resources.hpp>

#include <unistd.h>

#include <algorithm>
#include <thread>

namespace fairknap {

unsigned usable_threads() {
    return std::max(std::thread::hardware_concurrency(), 1U);
}

std::uint64_t usable_memory() {
    return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
           static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) / 2;
}

}  // namespace fairknap
