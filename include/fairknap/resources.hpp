#pragma once

#include <cstdint>
#include <memory>

namespace fairknap {

/// The cores that this process may use, under its CPU affinity and cgroup quota.
[[nodiscard]] unsigned usable_threads();

/// The bytes that a solve may use by default, under the machine's memory and the process's limits.
[[nodiscard]] std::uint64_t usable_memory();

/// Sets the number of oneTBB threads for the whole process while it lives. Without one,
/// `Options::threads` cannot exceed the number of cores. Meant for `main`, not for libraries.
class ProcessThreads {
public:
    explicit ProcessThreads(unsigned threads);
    ProcessThreads(const ProcessThreads&) = delete;
    ProcessThreads(ProcessThreads&&) = delete;
    ProcessThreads& operator=(const ProcessThreads&) = delete;
    ProcessThreads& operator=(ProcessThreads&&) = delete;
    ~ProcessThreads();

private:
    struct Control;
    std::unique_ptr<Control> control_;
};

}  // namespace fairknap
