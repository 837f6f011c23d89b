#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace fairknap::test {

struct Knapsack {
    std::vector<std::int64_t> profits{};
    std::vector<std::int64_t> costs{};
    std::int64_t budget = 0;
};

/// How profits follow costs. Each kind defeats a different bound.
enum class Correlation : std::uint8_t {
    none,
    weak,
    strong,   ///< the cost plus a constant
    inverse,  ///< the cost less a constant
    almost_strong,
    two_lines,
    equal,
    even_costs,  ///< equal, with a budget that cannot be spent
    rounded,     ///< the cost rounded up to a multiple of 3
    multiples,   ///< small multiples of a few items
    halves,      ///< near a half, a quarter and so on of the budget, or tiny
    count,
};

/// Costs are up to about `range`.
[[nodiscard]] Knapsack random_knapsack(Correlation correlation, std::size_t items,
                                       std::int64_t range, std::uint64_t seed);

/// The optimum by the textbook table, in time proportional to the budget.
[[nodiscard]] std::int64_t textbook_optimum(const Knapsack& knapsack);

}  // namespace fairknap::test
