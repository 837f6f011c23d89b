#include "kernels/knapsack_row.hpp"

#include "kernels/dispatch.hpp"
#include "tests/support/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

namespace fairknap::test::knapsack_row {
namespace {

/// Every short length, alignment and overlap, with cells and gains as large as the table allows.
template <class Cell>
void expect_plain_loop(InstructionSet set) {
    const kernels::KnapsackRow<Cell>& kernel = kernels::kernels_for<kernels::KnapsackRows>(set);
    constexpr std::int64_t largest = std::numeric_limits<Cell>::max() / 2;
    Random random(sizeof(Cell));
    for (std::size_t trial = 0; trial < 600; ++trial) {
        const std::size_t count = trial % 300;
        const std::size_t shift = 1 + random.below(trial < 300 ? 40 : 400);
        const std::size_t first = shift + random.below(32);
        const std::int64_t range = random.one_in(2) ? largest : 3;
        const auto gain = static_cast<Cell>(random.between(-range, range));
        std::vector<Cell> row(first + count + 32);
        std::ranges::generate(row,
                              [&] { return static_cast<Cell>(random.between(-range, range)); });

        std::vector<Cell> expected = row;
        for (std::size_t cell = first; cell < first + count; ++cell) {
            expected[cell] = std::max(row[cell], static_cast<Cell>(row[cell - shift] + gain));
        }
        kernel.relax(&row[first], &row[first - shift], count, gain);
        ASSERT_TRUE(row == expected)
            << to_string(set) << ", " << sizeof(Cell) << " bytes, trial " << trial;
    }
}

TEST(KnapsackRow, MatchesThePlainLoopOnEveryInstructionSet) {
    for (const InstructionSet set : kernels::supported_instruction_sets()) {
        expect_plain_loop<std::int16_t>(set);
        expect_plain_loop<std::int32_t>(set);
        expect_plain_loop<std::int64_t>(set);
    }
}

}  // namespace
}  // namespace fairknap::test::knapsack_row
