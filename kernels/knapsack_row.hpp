#pragma once

#include <cstddef>
#include <cstdint>

namespace fairknap::kernels {

/// The knapsack table's inner loop, for signed cells of one width.
template <class Cell>
struct KnapsackRow {
    /// `target[i] = max(target[i], source[i] + gain)` for every `i` below `count`, as if all reads
    /// came first. `source` may overlap `target` from below. No sum may overflow.
    void (*relax)(Cell* target, const Cell* source, std::size_t count, Cell gain);
};

struct KnapsackRows : KnapsackRow<std::int16_t>,
                      KnapsackRow<std::int32_t>,
                      KnapsackRow<std::int64_t> {};

}  // namespace fairknap::kernels
