#include "tests/support/dense_election.hpp"

#include <algorithm>

namespace fairknap::test {
namespace {

std::string spaced_numbers(const std::vector<std::int64_t>& numbers) {
    std::string text;
    for (const std::int64_t number : numbers) {
        text += ' ' + std::to_string(number);
    }
    return text;
}

}  // namespace

std::int64_t DenseElection::cost_of(const Items& set) const {
    std::int64_t cost = 0;
    for (const ItemIndex item : set) {
        cost += costs.at(item);
    }
    return cost;
}

bool DenseElection::binary() const {
    return utility_places == 0 && std::ranges::all_of(utilities, [](const auto& row) {
               return std::ranges::all_of(row, [](std::int64_t utility) { return utility <= 1; });
           });
}

Election DenseElection::to_election() const {
    ElectionBuilder builder(binary() ? BallotKind::approval : BallotKind::points);
    for (std::size_t item = 0; item < item_count(); ++item) {
        builder.add_item({.id = std::to_string(item), .cost = Decimal(costs[item], cost_places)});
    }
    builder.set_budget(Decimal(budget, cost_places));
    for (std::size_t voter = 0; voter < voter_count(); ++voter) {
        std::vector<Mark> marks;
        for (ItemIndex item = 0; item < item_count(); ++item) {
            if (utilities[voter][item] > 0) {
                marks.push_back(
                    {.item = item, .points = Decimal(utilities[voter][item], utility_places)});
            }
        }
        builder.add_ballot(marks, weights[voter]);
    }
    return std::move(builder).build();
}

std::string DenseElection::describe() const {
    std::string text = "budget " + std::to_string(budget) + ", costs" + spaced_numbers(costs) +
                       ", cost places " + std::to_string(cost_places) + ", utility places " +
                       std::to_string(utility_places);
    for (std::size_t voter = 0; voter < voter_count(); ++voter) {
        text += "\n  " + std::to_string(weights[voter]) + " x" + spaced_numbers(utilities[voter]);
    }
    return text;
}

Items items_of(const std::vector<std::string>& ids) {
    Items set;
    for (const std::string& id : ids) {
        set.push_back(static_cast<ItemIndex>(std::stoul(id)));
    }
    std::ranges::sort(set);
    return set;
}

std::vector<std::string> ids_of(const Items& set) {
    std::vector<std::string> ids;
    ids.reserve(set.size());
    for (const ItemIndex item : set) {
        ids.push_back(std::to_string(item));
    }
    return ids;
}

}  // namespace fairknap::test
