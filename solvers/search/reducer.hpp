#pragma once

#include "solvers/search/subproblem.hpp"

#include <memory>

namespace fairknap::solvers::search {

/// Makes subproblems. It drops decided, unaffordable and worthless items, folds rows with one free
/// item into the linear terms, and merges rows that have become equal.
class Reducer {
public:
    /// With `keeps_ties`, no item is taken merely because taking it does no harm.
    Reducer(const Objective& objective, bool keeps_ties)
        : objective_(&objective), keeps_ties_(keeps_ties) {}

    /// The whole instance, with the items of `included` taken.
    [[nodiscard]] std::shared_ptr<Subproblem> root(const model::Instance& instance,
                                                   const ItemSet& included);

    /// Nothing if the items fixed in cost more than the budget.
    [[nodiscard]] std::shared_ptr<Subproblem> reduce(const Subproblem& parent, Fixings fixings);

private:
    /// The rows being reduced. Without bases and duals, they are the instance's own.
    struct Source {
        std::span<const std::uint32_t> starts;
        std::span<const std::uint32_t> items;
        std::span<const Utility> utilities;
        std::span<const model::Weight> weights;
        std::span<const Utility> bases{};
        std::span<const float> duals{};
    };

    /// What becomes of a source item.
    struct Fate {
        std::uint32_t number = 0;
        std::uint16_t is_free = 0;
        std::uint16_t is_taken = 0;
    };

    /// A source row after its decided items are gone. Its entries end the new subproblem's.
    struct Remainder {
        std::uint32_t end = 0;
        /// The total, or under `diverse` the best utility, of the items taken.
        Utility taken = 0;
    };

    std::shared_ptr<Subproblem> build(const Subproblem& parent, const Source& source,
                                      Fixings& fixings);
    bool settle_budget(const Subproblem& parent, Fixings& fixings, Subproblem& child) const;
    void copy_items(const Subproblem& parent, const Fixings& fixings, Subproblem& child);
    template <RowShape Shape>
    Remainder filter_row(const Source& source, std::size_t row, std::uint32_t start,
                         Subproblem& child) const;
    template <RowShape Shape>
    void copy_rows(const Source& source, Subproblem& child);
    void fold_linear_rows(const Source& source, Subproblem& child) const;
    template <bool Valued>
    bool merge_last_row(Subproblem& child, std::uint32_t row);
    void drop_worthless_items(Subproblem& child);

    const Objective* objective_;
    bool keeps_ties_;
    std::vector<Fate> fates_;
    /// A hash table of the new rows: the hash in the high half, the row's index plus one in the
    /// low.
    std::vector<std::uint64_t> seen_rows_;
    std::vector<std::uint32_t> numbers_;
};

}  // namespace fairknap::solvers::search
