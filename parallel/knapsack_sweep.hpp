#pragma once

#include "kernels/knapsack_row.hpp"
#include "parallel/workers.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace fairknap::parallel {

/// `row[x] = max(row[x], row[x - shift] + gain)` for all `x` from `first` to before `end` at once.
struct RowUpdate {
    /// At least 1, and at most `first`.
    std::size_t shift = 0;
    std::int64_t gain = 0;
    std::size_t first = 0;
    std::size_t end = 0;
};

/// A sweep's own memory, as a share of the row's.
inline constexpr double sweep_overhead = 0.25;

/// Applies the updates in order and in place, with the result of a plain loop on any threads.
/// `poll` is called about every millisecond of each thread, and may throw to end the sweep.
/// The more sweeps share the threads, the larger and cheaper the parts of each can be.
///
/// Short shifts are applied many at a time to tiles that stay in cache. A tile works on its own
/// copy of the cells below it that those shifts can reach, so tiles meet once for each group and
/// not for each update. A long shift links only cells that are equal modulo the shift, so it is
/// applied to independent strips, in which each piece is still in cache from being the source.
template <class Cell>
void sweep_row(Cell* row, std::span<const RowUpdate> updates,
               const kernels::KnapsackRow<Cell>& kernel, const Workers& workers,
               FunctionRef<void()> poll, std::size_t sweeps_at_once = 1);

}  // namespace fairknap::parallel
