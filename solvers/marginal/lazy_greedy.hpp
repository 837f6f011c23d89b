#pragma once

#include "solvers/algorithm.hpp"
#include "solvers/marginal/filling.hpp"

#include <span>
#include <vector>

namespace fairknap::solvers::marginal {

/// Every item's gain, rounded; 0 for those that are in the set or over the whole budget.
[[nodiscard]] std::vector<double> all_gains(const Filling& filling, Meter& meter);

/// Adds the item of most gain per cost that still fits, until none gains anything. Gains only fall
/// as the set grows, so `stale_gains`, those of any subset, spare most evaluations. Items with a
/// stale gain of 0 are never added, and the set's own items must have one.
void fill_greedily(Filling& filling, std::span<const double> stale_gains, Meter& meter);

/// By submodularity, no set that adds items costing at most `room` scores more than this.
[[nodiscard]] model::Score gain_bound(const Filling& filling, std::span<const double> gains,
                                      model::Cost room, Meter& meter);

struct GreedyResult {
    Outcome outcome;
    model::Score score = 0;
};

/// The `greedy` algorithm. It returns what it has when the meter halts.
[[nodiscard]] GreedyResult run_greedy(const Columns& columns, Meter& meter);

}  // namespace fairknap::solvers::marginal
