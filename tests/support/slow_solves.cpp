#include "tests/support/slow_solves.hpp"

#include <fairknap/generate.hpp>

#include "tests/support/knapsack_election.hpp"

#include <map>
#include <vector>

namespace fairknap::test {
namespace {

/// One voter whose utilities are the costs, so that bounds cut little from the search.
Election subset_sum(std::int64_t items, std::int64_t most_cost) {
    Random random(1);
    ElectionBuilder builder;
    std::vector<Mark> marks;
    std::int64_t total = 0;
    for (std::int64_t item = 0; item < items; ++item) {
        const std::int64_t cost = random.between(most_cost / 2, most_cost);
        total += cost;
        marks.push_back({builder.add_item({.id = std::to_string(item), .cost = cost}), cost});
    }
    builder.set_budget(total / 2);
    builder.add_ballot(marks);
    return std::move(builder).build();
}

struct SlowFamily {
    Rule rule = Rule::fair;
    ElectionFamily family = ElectionFamily::impartial;
    GenerateOptions sizes{};
};

SlowFamily slow_family(const std::string& algorithm) {
    using enum ElectionFamily;
    const SlowFamily committee{
        Rule::diverse,
        impartial,
        {.voters = 600, .items = 120, .budget = 15, .max_cost = 1, .max_utility = 1}};
    const std::map<std::string, SlowFamily> families{
        {"auto", committee},
        {"branch-and-bound", committee},
        {"sviridenko", committee},
        {"greedy", {Rule::fair, few_voters, {.voters = 10, .items = 20'000}}},
        {"exhaustive",
         {Rule::fair, impartial, {.voters = 200, .items = 30, .budget = 15, .max_cost = 1}}},
        {"permutations",
         {Rule::diverse,
          impartial,
          {.voters = 19,
           .items = 100,
           .budget = 200,
           .max_cost = 100,
           .max_utility = 100,
           .ballot_size = 30}}},
        {"subsets", {Rule::diverse, few_voters, {.voters = 18, .items = 100, .budget = 60}}}};
    return families.at(algorithm);
}

}  // namespace

SlowSolve slow_solve(const std::string& algorithm) {
    const Options options{.algorithm = algorithm};
    if (algorithm == "knapsack-dp") {
        return {subset_sum(1000, 20'000), Rule::ib, options};
    }
    if (algorithm == "knapsack-core" || algorithm == "utility-vectors" ||
        algorithm == "item-types") {
        const Rule rule = algorithm == "knapsack-core" ? Rule::ib : Rule::fair;
        return {subset_sum(60, 1'000'000'000'000'000), rule, options};
    }
    if (algorithm == "single-peaked" || algorithm == "single-crossing") {
        return {knapsack_election({.items = 500, .most_value = 500}), Rule::diverse, options};
    }
    const SlowFamily slow = slow_family(algorithm);
    return {generate(slow.family, slow.sizes), slow.rule, options};
}

}  // namespace fairknap::test
