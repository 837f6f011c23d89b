#pragma once

// What the rows say about each item.

#include "model/passes/stretches.hpp"
#include "model/rows.hpp"

namespace fairknap::model {

/// Each item's weighted sum of utilities, which is its profit under `ib`.
[[nodiscard]] std::vector<Utility> item_totals(const Rows& rows, std::size_t item_count,
                                               const Tasks& tasks = {});
/// Adds one stretch's part of those.
void add_item_totals(const Rows& rows, Stretch stretch, std::span<Utility> totals);

/// Those of the candidates that no row lists.
[[nodiscard]] ItemSet unliked_items(const Rows& rows, ItemSet candidates, std::size_t item_count,
                                    const Tasks& tasks);

/// The matrix by items: row `a` of the result lists, as its items, the rows that like item `a`,
/// with their utilities. Its weights are all 1.
[[nodiscard]] Rows transpose(const Rows& rows, std::size_t item_count, const Tasks& tasks = {});

}  // namespace fairknap::model
