#pragma once

#include <fairknap/election.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairknap {

enum class ElectionFamily : std::uint8_t {
    city,             ///< a participatory budget with districts, names and a recorded outcome
    impartial,        ///< independent ballots
    euclidean,        ///< voters value the items near them in a plane
    single_peaked,    ///< along a hidden axis of items
    single_crossing,  ///< along a hidden order of voters
    few_voters,       ///< a panel that scores every item
    example_1,        ///< Example 1 of "Fair Knapsack", with unit costs
    example_1_costs,  ///< the same, with costs of 3, 2 and 1 for the three large groups
    knapsack,         ///< the reduction from knapsack to `diverse`
    dominating_set,   ///< the reduction from dominating set to `diverse`
    clique,           ///< the reduction from multicoloured clique to `fair`
};

/// What is left empty takes the family's default. Setting what a family does not use is an error.
struct GenerateOptions {
    std::uint64_t seed = 1;
    std::optional<std::int64_t> voters{};
    /// For the reductions from graphs, the number of vertices.
    std::optional<std::int64_t> items{};
    std::optional<std::int64_t> budget{};
    /// Costs are drawn from 1 to this.
    std::optional<std::int64_t> max_cost{};
    /// 1 gives approval ballots.
    std::optional<std::int64_t> max_utility{};
    /// How many items a voter values: about this many, or in a city at most this many.
    std::optional<std::int64_t> ballot_size{};
    /// The size of the clique.
    std::optional<std::int64_t> colors{};
    /// Whether a reduction's target can be reached; by default it can. The election's metadata
    /// states the question as `target_rule` and `target_value`, and this as `target_answer`.
    std::optional<bool> answer{};
};

/// A synthetic election. The same arguments give the same one on every platform.
/// Throws `OptionError` for sizes that are out of range.
[[nodiscard]] Election generate(ElectionFamily family, const GenerateOptions& options = {});

[[nodiscard]] std::vector<std::string> family_names();
[[nodiscard]] std::string_view to_string(ElectionFamily family);
/// Throws `OptionError` for an unknown name.
[[nodiscard]] ElectionFamily parse_family(std::string_view name);

}  // namespace fairknap
