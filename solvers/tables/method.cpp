#include "solvers/tables/method.hpp"

#include "solvers/meter.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fairknap::solvers::tables {
namespace {

struct SizedLayout {
    Layout layout;
    Estimate estimate;
};

SizedLayout best_layout(const Method& method, Price limit, const Context& context) {
    const auto sized = [&](Index index) {
        const Layout layout(limit, index, method.granule, context.instruction_set());
        return SizedLayout{layout, method.estimate(layout)};
    };
    return std::ranges::min(
        sized(Index::by_cost), sized(Index::by_loss), {}, [&](const SizedLayout& option) {
            return std::pair(!context.fits_memory(option.estimate.bytes), option.estimate.seconds);
        });
}

Outcome run_method(const Losses& losses, const Method& method, const Goal& goal, Context& context) {
    const Loss cap = std::min(losses.of_set(goal.start), losses.most_for(goal.target));
    Outcome outcome{.selected = goal.start};
    const Price limit{losses.instance().budget, cap};
    Found found;
    const bool finished = completes([&] {
        if (cap >= 0 && !context.should_stop()) {
            found = method.solve(best_layout(method, limit, context).layout, goal.effort);
        }
    });
    if (found) {
        std::ranges::sort(*found);
        found->erase(std::unique(found->begin(), found->end()), found->end());
        outcome.selected = std::move(*found);
    }
    if (!finished || context.stop_reason() != StopReason::none) {
        outcome.bound = losses.score(0);
    } else if (found) {
        outcome.proven = true;
    } else {
        outcome.bound = losses.score(cap + 1);
    }
    return outcome;
}

}  // namespace

Plan plan_method(const Losses& losses, Method method, Context& context) {
    const auto estimate_from = [losses, method, &context](const model::ItemSet& start) {
        return best_layout(method, {losses.instance().budget, losses.of_set(start)}, context)
            .estimate;
    };
    const Estimate estimate = estimate_from({});
    return {.seconds = estimate.seconds,
            .bytes = estimate.bytes,
            .estimate_from = estimate_from,
            .run = [losses, method = std::move(method), &context](const Goal& goal) {
                return run_method(losses, method, goal, context);
            }};
}

std::string refusal_of(const model::Instance& instance, std::size_t most_voters) {
    if (instance.rule != Rule::diverse) {
        return "it solves only diverse";
    }
    if (instance.rows().size() > most_voters) {
        return fmt::format("it takes at most {} distinct voters, and the election has {}",
                           most_voters, instance.rows().size());
    }
    return {};
}

model::Patience patience_of(Context& context) {
    const auto halt_if_stopped = [&context] {
        Meter(context).poll();
        return false;
    };
    return model::Patience(halt_if_stopped, Meter(context).tasks());
}

}  // namespace fairknap::solvers::tables
