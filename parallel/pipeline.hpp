#pragma once

#include "parallel/function_ref.hpp"

#include <cstddef>
#include <stop_token>

namespace fairknap::parallel {

/// Runs independent jobs side by side, at most one for each thread, so that memory is bounded by
/// the jobs in flight. A thread with no job left takes tasks from the jobs that still run.
class Pipeline {
public:
    /// 0 threads stays in the caller's arena. After a stop request no further job starts.
    Pipeline(unsigned threads, std::stop_token stop);

    /// The most jobs that run at once.
    [[nodiscard]] unsigned width() const { return width_; }
    /// For the jobs: it follows the caller's token, and also stops when a job throws.
    [[nodiscard]] std::stop_token stop_token() const { return stop_.get_token(); }

    /// Starts `job(0)` to `job(count - 1)` in order, and rethrows the first exception.
    void run(std::size_t count, FunctionRef<void(std::size_t)> job) const;

private:
    bool own_arena_;
    unsigned width_;
    std::stop_token caller_stop_;
    std::stop_source stop_;
};

}  // namespace fairknap::parallel
