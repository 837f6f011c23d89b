#pragma once

#include "solvers/search/objective.hpp"

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace fairknap::solvers::search {

/// An allocator whose `resize` leaves numbers unset, for arrays that are about to be overwritten.
template <class T>
struct UnsetAllocator : std::allocator<T> {
    template <class U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }
    template <class U, class Value>
    void construct(U* place, Value&& value) {
        ::new (static_cast<void*>(place)) U(std::forward<Value>(value));
    }
};

template <class T>
using Buffer = std::vector<T, UnsetAllocator<T>>;

enum class Fix : std::uint8_t { free, out, in };
/// One for each of a subproblem's items.
using Fixings = std::vector<Fix>;

/// What is left of an instance once some items are decided, with its items numbered afresh.
/// A set's score is `constant`, plus its items' `linear` terms, plus what the rows gain from it.
struct Subproblem {
    /// The instance's items that are already in, in no order.
    std::vector<ItemIndex> chosen;
    /// The instance's undecided items that can add nothing. Kept only when ties are listed.
    std::vector<ItemIndex> idle;
    double constant = 0;
    Cost budget = 0;

    /// For each item, its index in the instance. Every item is affordable and can add something.
    std::vector<ItemIndex> originals;
    std::vector<Cost> costs;
    std::vector<double> linear;

    /// The rows that still have two items or more, each ascending.
    Buffer<std::uint32_t> starts;
    Buffer<std::uint32_t> items;
    /// Beside `items`, for shapes with values.
    Buffer<Utility> utilities;
    Buffer<model::Weight> weights;
    /// See `Objective`.
    Buffer<Utility> bases;

    // Where the relaxation stands, for the children to go on from.
    std::vector<float> x;
    /// As in `kernels::RowBlocks`, but a tangent point is in units of utility, not of the base.
    Buffer<float> duals;
    /// What one unit of cost is worth.
    double price = 0;
    /// How many times longer than is provably stable the steps may be; 0 before the first.
    float boost = 0;

    [[nodiscard]] std::size_t item_count() const { return originals.size(); }
    [[nodiscard]] std::size_t row_count() const { return weights.size(); }
    [[nodiscard]] std::span<const std::uint32_t> row(std::size_t index) const {
        return {items.data() + starts[index], starts[index + 1] - starts[index]};
    }
    [[nodiscard]] Utility utility(std::size_t entry) const {
        return utilities.empty() ? 1 : utilities[entry];
    }
    [[nodiscard]] std::size_t bytes() const;
    /// New rows and entries are left unset.
    void resize_rows(std::size_t rows, std::size_t entries, bool valued);

    /// The score of `chosen` with the items whose flag is 1.
    [[nodiscard]] double score_with(const Objective& objective,
                                    std::span<const std::uint8_t> taken) const;
    /// The same set in the instance's terms.
    [[nodiscard]] ItemSet set_with(std::span<const std::uint8_t> taken) const;
};

}  // namespace fairknap::solvers::search
