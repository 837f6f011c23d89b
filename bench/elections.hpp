#pragma once

// Elections that `generate` has no family for, since they serve only to be slow.

#include <fairknap/election.hpp>

#include <random>
#include <string>
#include <utility>
#include <vector>

namespace fairknap::bench {

/// Profits are costs plus a small bonus, which leaves the fractional bound little to decide.
inline Election correlated(int items, std::int64_t most_cost, std::int64_t bonus) {
    std::mt19937_64 random(1);
    ElectionBuilder builder(BallotKind::points);
    std::vector<Mark> marks;
    std::int64_t total = 0;
    for (int item = 0; item < items; ++item) {
        const auto cost = static_cast<std::int64_t>(1 + (random() % most_cost));
        marks.push_back(
            {builder.add_item({.id = std::to_string(item), .cost = cost}), cost + bonus});
        total += cost;
    }
    builder.set_budget(total / 2);
    builder.add_ballot(marks);
    return std::move(builder).build();
}

struct Panel {
    int voters = 0;
    int items = 0;
    std::int64_t most_utility = 0;
    /// 0 makes each cost the sum of the item's utilities, so that all full sets tie in the bound.
    std::int64_t most_cost = 100;
};

/// Uniform utilities from 0 and costs from 1, and a budget of a third of all costs.
inline Election panel_election(const Panel& panel) {
    std::mt19937_64 random(1);
    ElectionBuilder builder(BallotKind::points);
    std::vector<std::vector<Mark>> ballots(panel.voters);
    std::int64_t total = 0;
    for (ItemIndex item = 0; std::cmp_less(item, panel.items); ++item) {
        std::int64_t cost = 0;
        for (std::vector<Mark>& ballot : ballots) {
            const auto utility = static_cast<std::int64_t>(random() % (panel.most_utility + 1));
            ballot.push_back({item, utility});
            cost += utility;
        }
        cost = panel.most_cost == 0 ? cost
                                    : static_cast<std::int64_t>(1 + (random() % panel.most_cost));
        builder.add_item({.id = std::to_string(item), .cost = cost});
        total += cost;
    }
    builder.set_budget(total / 3);
    for (const std::vector<Mark>& ballot : ballots) {
        builder.add_ballot(ballot);
    }
    return std::move(builder).build();
}

}  // namespace fairknap::bench
