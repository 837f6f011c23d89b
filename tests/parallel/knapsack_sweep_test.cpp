#include "parallel/knapsack_sweep.hpp"

#include <fairknap/resources.hpp>

#include "kernels/dispatch.hpp"
#include "tests/support/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

namespace fairknap::test::knapsack_sweep {
namespace {

using parallel::RowUpdate;
using Row = std::vector<std::int64_t>;

constexpr std::size_t row_length = 150'000;

const kernels::KnapsackRow<std::int64_t>& kernel() {
    return kernels::kernels_for<kernels::KnapsackRows>(instruction_set());
}

/// Shifts for both sizes of tile and for strips, on windows that move about.
std::vector<RowUpdate> random_updates(std::size_t longest_shift, Random& random) {
    std::vector<RowUpdate> updates;
    for (int count = 0; count < 40; ++count) {
        const std::size_t shift = 1 + random.below(random.one_in(4) ? 9 : longest_shift);
        const std::size_t first = shift + (random.one_in(2) ? 0 : random.below(row_length / 4));
        const std::size_t end =
            random.one_in(2) ? row_length : first + 1 + random.below(row_length - first);
        updates.push_back({shift, random.between(-500, 500), first, end});
    }
    return updates;
}

TEST(KnapsackSweep, MatchesOneUpdateAfterAnother) {
    const ProcessThreads allowed(7);
    Random random(1);
    Row start(row_length);
    std::ranges::generate(start, [&] { return random.between(0, 100'000); });
    for (const std::size_t longest_shift : {60U, 700U, 5'000U, 30'000U, 100'000U}) {
        const std::vector<RowUpdate> updates = random_updates(longest_shift, random);
        Row expected = start;
        for (const RowUpdate& update : updates) {
            kernel().relax(&expected[update.first], &expected[update.first - update.shift],
                           update.end - update.first, update.gain);
        }
        for (const unsigned threads : {1U, 2U, 7U}) {
            Row row = start;
            parallel::sweep_row(row.data(), updates, kernel(), parallel::Workers(threads), [] {});
            EXPECT_TRUE(row == expected) << threads << " threads, shifts up to " << longest_shift;
        }
    }
}

TEST(KnapsackSweep, EndsWhenThePollThrows) {
    Row row(row_length);
    for (const RowUpdate update : {RowUpdate{5, 1, 5, 1000}, RowUpdate{5, 1, 5, row_length},
                                   RowUpdate{50'000, 1, 50'000, row_length}}) {
        const std::vector<RowUpdate> updates(2000, update);
        EXPECT_THROW(parallel::sweep_row(row.data(), updates, kernel(), parallel::Workers(2),
                                         [] { throw std::runtime_error("stop"); }),
                     std::runtime_error);
    }
}

}  // namespace
}  // namespace fairknap::test::knapsack_sweep
