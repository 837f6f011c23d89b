#pragma once

#include "model/rows.hpp"

#include <algorithm>

namespace fairknap::model {

inline constexpr std::size_t corner_items = 24;

/// Whether ballots are so long that a look at their corner is worth its time.
[[nodiscard]] inline bool has_long_ballots(const Rows& rows) {
    return rows.items.size() > 4 * corner_items * rows.size();
}

/// The first few rows, with only their first `corner_items` items. Any part of a profile is in
/// each domain that the whole is in, so most profiles can be turned down on this one.
[[nodiscard]] inline Rows corner_of(const Rows& rows) {
    constexpr std::size_t corner_rows = 16;
    Rows corner;
    for (std::size_t index = 0; index < std::min(rows.size(), corner_rows); ++index) {
        const Row row = rows[index];
        for (std::size_t entry = 0; entry < row.size() && row.item(entry) < corner_items; ++entry) {
            corner.items.push_back(row.item(entry));
            corner.utilities.push_back(row.utility(entry));
        }
        corner.starts.push_back(static_cast<std::uint32_t>(corner.items.size()));
        corner.weights.push_back(1);
    }
    return corner;
}

}  // namespace fairknap::model
