#include "parallel/pipeline.hpp"

#include "parallel/workers.hpp"

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <utility>

namespace fairknap::parallel {

Pipeline::Pipeline(unsigned threads, std::stop_token stop)
    : own_arena_(threads != 0),
      width_(Workers(threads).concurrency()),
      caller_stop_(std::move(stop)) {}

void Pipeline::run(std::size_t count, FunctionRef<void(std::size_t)> job) const {
    std::stop_source stop = stop_;
    const std::stop_callback forward_stop(caller_stop_, [&] { stop.request_stop(); });

    std::size_t next = 0;
    const auto hand_out = [&](tbb::flow_control& flow) {
        if (next == count || stop.stop_requested()) {
            flow.stop();
        }
        return next++;
    };
    const auto work = [&](std::size_t index) {
        try {
            job(index);
        } catch (...) {
            stop.request_stop();
            throw;
        }
    };
    // Not through `Workers::execute`: its isolation would keep this thread from joining the jobs.
    const auto run_all = [&] {
        // Isolated, so that a caller's cancelled task group cannot silently skip jobs.
        tbb::task_group_context group(tbb::task_group_context::isolated);
        tbb::parallel_pipeline(
            width_,
            tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, hand_out) &
                tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, work),
            group);
    };
    if (own_arena_) {
        tbb::task_arena(static_cast<int>(width_)).execute(run_all);
    } else {
        run_all();
    }
}

}  // namespace fairknap::parallel
