#pragma once

#include "solvers/search/relaxation.hpp"

namespace fairknap::solvers::search {

/// One side of a split.
struct Decision {
    ItemIndex original = 0;
    bool taken = false;
    /// The item's fraction, and the bound, before it.
    float fraction = 0;
    double bound = 0;
};

struct Observation {
    Decision decision;
    double bound_after = 0;
    bool closed = false;
};

/// How far deciding each item has lowered bounds so far (its pseudo-costs).
class BranchHistory {
public:
    explicit BranchHistory(std::size_t item_count) : sides_(2 * item_count) {}
    void record(const Observation& observation);
    [[nodiscard]] double expected(ItemIndex original, bool taken, double prior) const;

private:
    struct Side {
        double drop = 0;
        double distance = 0;
    };
    std::vector<Side> sides_;
};

/// The free item whose two sides should both lower the bound most.
[[nodiscard]] std::uint32_t choose_branch_item(const Subproblem& problem, const Fixings& fixings,
                                               const LinearBound& bound,
                                               const BranchHistory& history);

/// On the side without `item`, fixes out each item that could be swapped for it at no loss and no
/// cost: any set with that one is matched on the other side. With `keeps_ties`, only the item's
/// exact twins, whose swaps the caller puts back.
void exclude_dominated(const Subproblem& problem, std::uint32_t item, const Objective& objective,
                       std::span<const ItemIndex> classes, bool keeps_ties, Fixings& fixings);

}  // namespace fairknap::solvers::search
