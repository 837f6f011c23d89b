#include "solvers/tables/offers.hpp"

#include "model/passes/stretches.hpp"
#include "solvers/break_item.hpp"

#include <algorithm>

namespace fairknap::solvers::tables {

Menu::Menu(const Losses& given, Meter meter) : losses(given.matrix()), alone(losses.size()) {
    const model::Instance& instance = given.instance();
    items.reserve(instance.item_count());
    for (ItemIndex item = 0; item < instance.item_count(); ++item) {
        items.push_back({item, {instance.costs[item], 0}});
    }
    if (!std::ranges::is_sorted(instance.costs)) {
        sort_entries(std::span(items), meter, [](const Offer& left, const Offer& right) {
            return std::pair(left.price.cost, left.item) < std::pair(right.price.cost, right.item);
        });
    }
    const model::Tasks tasks = meter.tasks();
    model::Stretches(tasks, losses.size(), items.size()).for_each([&](model::Stretch voters) {
        for (std::size_t voter = voters.first; voter < voters.end; ++voter) {
            for (const Offer& offer : items) {
                keep_if_undominated({offer.item, {offer.price.cost, losses[voter][offer.item]}},
                                    alone[voter]);
            }
        }
    });
}

}  // namespace fairknap::solvers::tables
