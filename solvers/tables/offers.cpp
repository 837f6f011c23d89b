#include "solvers/tables/offers.hpp"

#include <algorithm>

namespace fairknap::solvers::tables {

Menu::Menu(const Losses& given) : losses(given.matrix()), alone(losses.size()) {
    const model::Instance& instance = given.instance();
    for (ItemIndex item = 0; item < instance.item_count(); ++item) {
        items.push_back({item, {instance.costs[item], 0}});
    }
    std::ranges::stable_sort(items, {}, [](const Offer& offer) { return offer.price.cost; });
    Offers offers = items;
    for (std::size_t voter = 0; voter < losses.size(); ++voter) {
        for (Offer& offer : offers) {
            offer.price.loss = losses[voter][offer.item];
        }
        keep_undominated(offers, alone[voter]);
    }
}

}  // namespace fairknap::solvers::tables
