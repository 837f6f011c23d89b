#include "model/instance.hpp"

namespace fairknap::model {

Cost cost_of(const Instance& instance, const ItemSet& set) {
    Cost cost = 0;
    for (const ItemIndex item : set) {
        cost += instance.costs[item];
    }
    return cost;
}

}  // namespace fairknap::model
