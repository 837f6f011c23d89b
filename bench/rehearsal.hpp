#pragma once

#include "parallel/workers.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <queue>
#include <vector>

namespace fairknap::bench {

/// How long something takes on one core, on many, and on as many as it could use.
struct Spans {
    double work = 0;
    double on_cores = 0;
    double critical_path = 0;
};

/// Runs a solve's tasks one by one, times each, and projects the solve on more cores. A loop's
/// tasks go in order to whichever core is free, and the loop takes no less than an even share of
/// its work. What is in no loop is not shared. Cores are taken to have memory bandwidth to spare.
class Rehearsal final : public parallel::StandIn {
public:
    explicit Rehearsal(unsigned cores) : cores_(cores) {}

    /// Work that calls `for_each`, maybe from within another call.
    Spans time(parallel::FunctionRef<void()> body) {
        const Spans outer = std::exchange(loops_, {});
        const auto started = std::chrono::steady_clock::now();
        body();
        const std::chrono::duration<double> all = std::chrono::steady_clock::now() - started;
        const Spans loops = std::exchange(loops_, outer);
        serial_ = all.count() - loops.work;
        return {all.count(), serial_ + loops.on_cores, serial_ + loops.critical_path};
    }

    /// The seconds that the last `time` spent in no loop.
    [[nodiscard]] double serial() const { return serial_; }

    void for_each(std::size_t count, parallel::FunctionRef<void(std::size_t)> body) override {
        constexpr double seconds_to_fork_and_join = 10e-6;
        const auto started = std::chrono::steady_clock::now();
        std::priority_queue free_at(std::greater{}, std::vector<double>(cores_));
        Spans loop;
        for (std::size_t index = 0; index < count; ++index) {
            const Spans task = time([&] { body(index); });
            const double end = free_at.top() + task.on_cores;
            free_at.pop();
            free_at.push(end);
            loop = {loop.work + task.work, std::max(loop.on_cores, end),
                    std::max(loop.critical_path, task.critical_path)};
        }
        const std::chrono::duration<double> all = std::chrono::steady_clock::now() - started;
        loops_.work += all.count();
        loops_.on_cores += std::max(loop.on_cores, all.count() / cores_) + seconds_to_fork_and_join;
        loops_.critical_path += loop.critical_path;
    }

private:
    unsigned cores_;
    /// The sum over the loops of the work being timed.
    Spans loops_;
    double serial_ = 0;
};

}  // namespace fairknap::bench
