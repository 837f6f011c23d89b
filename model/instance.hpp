#pragma once

#include <fairknap/options.hpp>

#include "model/rows.hpp"

#include <cstddef>
#include <memory>
#include <vector>

namespace fairknap::model {

/// A value on an instance's own scale: the sum over rows of weight times the row's total (`ib`),
/// best utility (`diverse`), ln(1 + total / unit) (`fair`) or harmonic number (`pav`).
/// Its 64-bit mantissa holds every `ib` and `diverse` value exactly.
using Score = long double;

/// What an algorithm solves: integers only, and no side constraints. An item that must be chosen
/// arrives with cost 0, and one that must not with a cost above the budget.
///
/// Weights and listed utilities are positive. Rows may be empty, and rarely equal. The budget, the
/// sum of the affordable costs and the weighted sum of all utilities are at most
/// `limits::max_total`, and no cost is more than one above that.
struct Instance {
    Rule rule = Rule::fair;
    std::vector<Cost> costs;
    Cost budget = 0;
    /// Shared with the election where the utilities are the ballots' own.
    std::shared_ptr<const Rows> shared_rows = std::make_shared<const Rows>();
    /// The scaled utility that stands for 1: a Nash factor is (unit + total) / unit.
    Utility unit = 1;

    [[nodiscard]] const Rows& rows() const { return *shared_rows; }
    [[nodiscard]] std::size_t item_count() const { return costs.size(); }
    [[nodiscard]] bool affordable(ItemIndex item) const { return costs[item] <= budget; }
    /// Whether every set's score is a whole number.
    [[nodiscard]] bool integral() const { return rule == Rule::ib || rule == Rule::diverse; }
};

/// The cost of a set of affordable items.
[[nodiscard]] Cost cost_of(const Instance& instance, const ItemSet& set);

}  // namespace fairknap::model
