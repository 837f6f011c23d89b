#include "parallel/workers.hpp"

#include <fairknap/resources.hpp>

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>

namespace fairknap::parallel {

struct Workers::Arena {
    std::once_flag created;
    std::optional<tbb::task_arena> arena;
    std::atomic<bool> entered{false};
};

Workers::Workers(unsigned threads, StandIn* stand_in)
    : threads_(threads), stand_in_(stand_in), arena_(std::make_unique<Arena>()) {}

Workers::~Workers() = default;

unsigned Workers::concurrency() const {
    if (threads_ == 1 || stand_in_ != nullptr) {
        return threads_;
    }
    // oneTBB prints a warning when an arena asks for more than the process allows.
    const std::size_t allowed =
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    const auto wanted =
        threads_ == 0 ? static_cast<unsigned>(tbb::this_task_arena::max_concurrency()) : threads_;
    return static_cast<unsigned>(std::min<std::size_t>(wanted, allowed));
}

void Workers::for_each(std::size_t count, FunctionRef<void(std::size_t)> body) const {
    if (count <= 1 || threads_ == 1) {
        for (std::size_t index = 0; index < count; ++index) {
            body(index);
        }
        return;
    }
    if (stand_in_ != nullptr) {
        stand_in_->for_each(count, body);
        return;
    }
    execute([&] {
        // Isolated, so that a caller's cancelled task group cannot silently skip part of a proof.
        tbb::task_group_context group(tbb::task_group_context::isolated);
        tbb::parallel_for(
            tbb::blocked_range<std::size_t>(0, count, 1),
            [&](const tbb::blocked_range<std::size_t>& range) { body(range.begin()); },
            tbb::simple_partitioner(), group);
    });
}

void Workers::for_each_limited(std::size_t count, std::size_t most_at_once,
                               FunctionRef<void(std::size_t)> body) const {
    // A stand-in runs one call at a time anyway, and must see each.
    if (count <= most_at_once || stand_in_ != nullptr) {
        for_each(count, body);
        return;
    }
    std::atomic<std::size_t> next = 0;
    for_each(most_at_once, [&](std::size_t /*lane*/) {
        for (std::size_t index = next++; index < count; index = next++) {
            body(index);
        }
    });
}

void Workers::execute(FunctionRef<void()> body) const {
    // A task is inside already. Isolated again, it could not help with its own tasks' loops.
    if (arena_->entered) {
        body();
        return;
    }
    arena_->entered = true;
    const auto leave = [](Arena* arena) { arena->entered = false; };
    const std::unique_ptr<Arena, decltype(leave)> entry(arena_.get(), leave);
    const auto isolated = [&] { tbb::this_task_arena::isolate(body); };
    if (threads_ == 0) {
        isolated();
        return;
    }
    std::call_once(arena_->created,
                   [&] { arena_->arena.emplace(static_cast<int>(concurrency())); });
    arena_->arena->execute(isolated);
}

}  // namespace fairknap::parallel

namespace fairknap {

struct ProcessThreads::Control {
    explicit Control(unsigned threads)
        : limit(tbb::global_control::max_allowed_parallelism, std::max(threads, 1U)) {}

    tbb::global_control limit;
};

ProcessThreads::ProcessThreads(unsigned threads) : control_(std::make_unique<Control>(threads)) {}

ProcessThreads::~ProcessThreads() = default;

}  // namespace fairknap
