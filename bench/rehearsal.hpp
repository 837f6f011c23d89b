#pragma once

#include "parallel/workers.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <queue>
#include <utility>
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
        const auto started = Clock::now();
        body();
        const double work = seconds_since(started);
        const Spans loops = std::exchange(loops_, outer);
        serial_ = work - loops.work;
        return {work, serial_ + loops.on_cores, serial_ + loops.critical_path};
    }

    /// The seconds that the last `time` spent in no loop.
    [[nodiscard]] double serial() const { return serial_; }

    void for_each(std::size_t count, parallel::FunctionRef<void(std::size_t)> body) override {
        const auto started = Clock::now();
        Cores cores(cores_);
        Spans loop;
        for (std::size_t index = 0; index < count; ++index) {
            const Spans task = time([&] { body(index); });
            loop.on_cores = std::max(loop.on_cores, cores.run(task, 0));
            loop.critical_path = std::max(loop.critical_path, task.critical_path);
        }
        book(loop, started);
    }

    void for_grid(std::size_t rows, std::size_t columns,
                  parallel::FunctionRef<void(std::size_t, std::size_t)> body) override {
        const auto started = Clock::now();
        std::vector<Spans> tasks(rows * columns);
        for (std::size_t index = 0; index < rows * columns; ++index) {
            tasks[index] = time([&] { body(index % rows, index / rows); });
        }
        // Diagonal by diagonal, each column keeps the ends of its last task.
        Cores cores(cores_);
        std::vector<Spans> ends(columns + 1);
        for (std::size_t sum = 0; sum + 1 < rows + columns; ++sum) {
            for (std::size_t column = std::min(sum + 1, columns);
                 column-- > 0 && sum - column < rows;) {
                const Spans& task = tasks[(column * rows) + sum - column];
                const Spans& left = ends[column];
                Spans& own = ends[column + 1];
                own.on_cores = cores.run(task, std::max(left.on_cores, own.on_cores));
                own.critical_path =
                    std::max(left.critical_path, own.critical_path) + task.critical_path;
            }
        }
        book(ends.back(), started);
    }

private:
    using Clock = std::chrono::steady_clock;

    class Cores {
    public:
        explicit Cores(unsigned count) : free_at_(std::greater{}, std::vector<double>(count)) {}

        /// Gives a task to the first free core, and returns when it ends.
        double run(const Spans& task, double ready_at) {
            const double end = std::max(free_at_.top(), ready_at) + task.on_cores;
            free_at_.pop();
            free_at_.push(end);
            return end;
        }

    private:
        std::priority_queue<double, std::vector<double>, std::greater<>> free_at_;
    };

    static double seconds_since(Clock::time_point started) {
        return std::chrono::duration<double>(Clock::now() - started).count();
    }

    void book(const Spans& loop, Clock::time_point started) {
        constexpr double seconds_to_fork_and_join = 10e-6;
        const double work = seconds_since(started);
        loops_.work += work;
        loops_.on_cores += std::max(loop.on_cores, work / cores_) + seconds_to_fork_and_join;
        loops_.critical_path += loop.critical_path;
    }

    unsigned cores_;
    /// The sum over the loops of the work being timed.
    Spans loops_;
    double serial_ = 0;
};

}  // namespace fairknap::bench
