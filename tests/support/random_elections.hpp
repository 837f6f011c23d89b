#pragma once

#include "tests/support/dense_election.hpp"

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace fairknap::test {

/// The kinds of random election, each made to reach one edge case.
enum class Shape : std::uint8_t {
    plain,
    no_voters,
    no_items,
    zero_costs,
    zero_budget,
    nothing_affordable,
    everything_affordable,
    heavy_ties,
    huge_utilities,  ///< within a few units of 10^9 or of a fraction of it
    huge_costs,      ///< around 10^9
    decimals,
    approvals,
    committee,  ///< approvals and unit costs
    weighted,
    single_peaked,    ///< with ties, and with items and voters shuffled
    single_crossing,  ///< likewise
};

[[nodiscard]] std::vector<Shape> all_shapes();
[[nodiscard]] std::string_view name_of(Shape shape);

/// Each election draws its sizes from 1 up to these.
struct Sizes {
    std::size_t voters = 6;
    std::size_t items = 9;
};

/// The same election for the same arguments on every platform.
[[nodiscard]] DenseElection random_election(Shape shape, std::uint64_t seed, Sizes most = {});

/// Consecutive seeds go through all shapes in turn.
[[nodiscard]] DenseElection random_election(std::uint64_t seed, Sizes most = {});

}  // namespace fairknap::test
