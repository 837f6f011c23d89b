#pragma once

#include <cstddef>
#include <cstdint>

/// The sizes that an election may have. Anything larger is refused, never truncated.
namespace fairknap::limits {

inline constexpr std::size_t max_items = 10'000'000;
/// Calls of `ElectionBuilder::add_ballot`. One ballot may stand for many voters through its weight.
inline constexpr std::size_t max_ballots = 100'000'000;
/// Item marks, summed over the distinct ballots.
inline constexpr std::size_t max_marks = 1'000'000'000;
inline constexpr int max_decimal_places = 18;
/// After scaling to integers: the sum of all costs, the sum of all weights, and the
/// weighted sum of all utilities. Any two such numbers can be added in 64 bits.
inline constexpr std::int64_t max_total = 4'000'000'000'000'000'000;

}  // namespace fairknap::limits
