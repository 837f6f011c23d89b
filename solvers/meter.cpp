#include "solvers/meter.hpp"

#include <algorithm>
#include <cmath>

namespace fairknap::solvers {

void Meter::poll() const {
    if (context_->should_stop()) {
        throw Halt();
    }
}

model::Tasks Meter::tasks() const {
    const auto spread = [context = context_](std::size_t count, const auto& body) {
        context->workers().for_each(count, [&](std::size_t index) {
            Meter(*context).poll();
            body(index);
        });
    };
    return model::Tasks(spread, context_->tasks().grain());
}

void Meter::require_memory(double bytes) const {
    if (!context_->fits_memory(bytes)) {
        halt_for_memory();
    }
}

void Meter::halt_for_memory() const {
    if (std::isinf(effort_)) {
        context_->stop(StopReason::memory_limit);
    }
    throw Halt();
}

void Meter::check() {
    constexpr double poll_interval = 2e-4;
    if (spent_ > effort_) {
        throw Halt();
    }
    poll();
    next_check_ = std::min(spent_ + poll_interval, effort_);
}

}  // namespace fairknap::solvers
