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

/// A subproblem's rows of one shape. Each has two items or more, ascending.
struct RowSet {
    RowShape shape = RowShape::cover;
    Buffer<std::uint32_t> starts;
    Buffer<std::uint32_t> items;
    /// Beside `items`, for shapes with values.
    Buffer<Utility> utilities;
    Buffer<double> weights;
    /// See `Objective`.
    Buffer<Utility> bases;
    /// As in `kernels::RowBlocks`, but a tangent point is in units of utility, not of the base.
    Buffer<float> duals;

    [[nodiscard]] std::size_t size() const { return weights.size(); }
    [[nodiscard]] std::span<const std::uint32_t> row(std::size_t index) const {
        return {items.data() + starts[index], starts[index + 1] - starts[index]};
    }
    [[nodiscard]] Utility utility(std::size_t entry) const {
        return utilities.empty() ? 1 : utilities[entry];
    }

    /// New rows and entries are left unset.
    void resize(std::size_t rows, std::size_t entries) {
        starts.resize(rows + 1);
        starts.front() = 0;
        weights.resize(rows);
        bases.resize(rows);
        duals.resize(rows);
        items.resize(entries);
        utilities.resize(kernels::has_values(shape) ? entries : 0);
    }
};

}  // namespace fairknap::solvers::search
