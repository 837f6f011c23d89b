#include "solvers/marginal/lazy_greedy.hpp"

#include "solvers/break_item.hpp"

#include <algorithm>
#include <limits>

namespace fairknap::solvers::marginal {
namespace {

struct Candidate {
    double gain_per_cost = 0;
    ItemIndex item = 0;

    /// The greatest is the most efficient, and among those the first.
    friend bool operator<(const Candidate& left, const Candidate& right) {
        return left.gain_per_cost != right.gain_per_cost ? left.gain_per_cost < right.gain_per_cost
                                                         : left.item > right.item;
    }
};

Candidate make_candidate(const model::Instance& instance, ItemIndex item, double gain) {
    const auto cost = static_cast<double>(instance.costs[item]);
    return {cost == 0 ? std::numeric_limits<double>::infinity() : gain / cost, item};
}

}  // namespace

std::vector<double> all_gains(const Filling& filling, Meter& meter) {
    constexpr double task_seconds = 5e-4;
    const Columns& columns = filling.columns();
    const model::Instance& instance = columns.instance();
    std::vector<ItemIndex> firsts{0};
    double pending = 0;
    for (ItemIndex item = 0; item < instance.item_count(); ++item) {
        pending += columns.seconds_for(item);
        if (pending >= task_seconds || item + 1 == instance.item_count()) {
            firsts.push_back(item + 1);
            meter.spend(std::exchange(pending, 0));
        }
    }
    std::vector<double> gains(instance.item_count());
    meter.context().workers().for_each(firsts.size() - 1, [&](std::size_t task) {
        meter.poll();
        for (ItemIndex item = firsts[task]; item < firsts[task + 1]; ++item) {
            gains[item] = instance.affordable(item) ? static_cast<double>(filling.gain(item)) : 0;
        }
    });
    for (const ItemIndex item : filling.items()) {
        gains[item] = 0;
    }
    return gains;
}

void fill_greedily(Filling& filling, std::span<const double> stale_gains, Meter& meter,
                   const Twins* twins) {
    constexpr double heap_seconds = 1e-7;
    const model::Instance& instance = filling.columns().instance();
    std::vector<Candidate> heap;
    const auto push = [&](ItemIndex item, double gain) {
        heap.push_back(make_candidate(instance, item, gain));
        std::push_heap(heap.begin(), heap.end());
    };
    const std::size_t count = twins != nullptr ? twins->firsts.size() : stale_gains.size();
    heap.reserve(count);
    model::Cost cheapest = instance.budget;
    for (ItemIndex place = 0; place < count; ++place) {
        const ItemIndex item = twins != nullptr ? twins->firsts[place] : place;
        if (stale_gains[item] > 0 && filling.fits(item)) {
            push(item, stale_gains[item]);
            cheapest = std::min(cheapest, instance.costs[item]);
            meter.spend(heap_seconds / 5);
        }
    }
    while (!heap.empty() && filling.room() >= cheapest) {
        std::pop_heap(heap.begin(), heap.end());
        const ItemIndex item = heap.back().item;
        heap.pop_back();
        meter.spend(heap_seconds);
        if (!filling.fits(item)) {
            continue;
        }
        meter.spend(filling.columns().seconds_for(item));
        const model::Score gain = filling.gain(item);
        if (gain <= 0) {
            continue;
        }
        if (!heap.empty() &&
            make_candidate(instance, item, static_cast<double>(gain)) < heap.front()) {
            push(item, static_cast<double>(gain));
            continue;
        }
        filling.add(item, gain);
        if (twins != nullptr && twins->next[item] != Twins::none) {
            push(twins->next[item], static_cast<double>(gain));
        }
    }
}

model::Score gain_bound(const Filling& filling, std::span<const double> gains, model::Cost room,
                        Meter& meter) {
    const Columns& columns = filling.columns();
    return (filling.score() + fractional_bound(gains, columns.instance().costs, room, meter)) *
           (1 + columns.error());
}

}  // namespace fairknap::solvers::marginal
