#include <fairknap/errors.hpp>
#include <fairknap/generate.hpp>
#include <fairknap/inspect.hpp>
#include <fairknap/solve.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

namespace fairknap::test::generating {
namespace {

std::uint64_t fingerprint(const Election& election) {
    std::uint64_t hash = election.budget()->units();
    const auto mix = [&](std::uint64_t value) { hash = (hash * 1'000'003) + value; };
    for (const Item& item : election.items()) {
        mix(item.cost.units());
        std::ranges::for_each(item.id + item.name + item.neighborhood, mix);
    }
    for (std::size_t index = 0; index < election.ballot_count(); ++index) {
        const Ballot ballot = election.ballot(index);
        mix(ballot.weight.units());
        std::ranges::for_each(ballot.items, mix);
        std::ranges::for_each(ballot.points, mix);
    }
    return hash % 1'000'000'007;
}

std::string stated(const Election& election, const std::string& key) {
    const std::map facts(election.metadata().begin(), election.metadata().end());
    return facts.at(key);
}

/// The groups of the chosen items, such as "112".
std::string groups_chosen(ElectionFamily family, Rule rule) {
    std::string groups;
    for (const std::string& id : solve(generate(family), rule).selected) {
        groups += id.at(1);
    }
    return groups;
}

TEST(Generate, GivesTheSameElectionsOnEveryPlatform) {
    std::vector<std::uint64_t> prints;
    for (const std::string& name : family_names()) {
        const ElectionFamily family = parse_family(name);
        prints.push_back(fingerprint(generate(family)));
        EXPECT_EQ(fingerprint(generate(family, {.seed = 2})) == prints.back(),
                  name.starts_with("example"))
            << name;
    }
    EXPECT_EQ(prints, (std::vector<std::uint64_t>{381825027, 895151542, 397689574, 575516473,
                                                  812420260, 700572052, 256706239, 382394123,
                                                  491226986, 332670866, 584915313}));
}

TEST(Generate, GivesExampleOneItsStatedSets) {
    EXPECT_EQ(groups_chosen(ElectionFamily::example_1, Rule::ib), "111111");
    EXPECT_EQ(groups_chosen(ElectionFamily::example_1, Rule::diverse), "123456");
    EXPECT_EQ(groups_chosen(ElectionFamily::example_1, Rule::fair), "111223");
    EXPECT_EQ(groups_chosen(ElectionFamily::example_1_costs, Rule::fair), "123");
}

TEST(Generate, GivesReductionsTheirKnownAnswers) {
    const std::vector<std::pair<ElectionFamily, GenerateOptions>> cases{
        {ElectionFamily::knapsack, {}},
        {ElectionFamily::knapsack, {.items = 2, .budget = 0}},
        {ElectionFamily::dominating_set, {}},
        {ElectionFamily::dominating_set, {.items = 4, .budget = 1}},
        {ElectionFamily::clique, {.items = 4, .colors = 2}},
        {ElectionFamily::clique, {.items = 8}},
        {ElectionFamily::clique, {.items = 7, .colors = 4}}};
    for (auto [family, options] : cases) {
        for (options.seed = 0; options.seed < 12; ++options.seed) {
            options.answer = options.seed % 2 == 0;
            const Election election = generate(family, options);
            const Solution solution = solve(election, parse_rule(stated(election, "target_rule")),
                                            {.at_least = stated(election, "target_value")});
            ASSERT_EQ(solution.answer, options.answer) << stated(election, "comment");
            ASSERT_EQ(stated(election, "target_answer"), *options.answer ? "yes" : "no");
        }
    }
}

TEST(Generate, KeepsRestrictedFamiliesInTheirDomains) {
    for (std::int64_t size = 1; size < 40; size += 3) {
        const GenerateOptions options{
            .seed = static_cast<std::uint64_t>(size), .voters = 30, .items = size};
        EXPECT_TRUE(inspect(generate(ElectionFamily::single_peaked, options)).item_axis);
        EXPECT_TRUE(inspect(generate(ElectionFamily::single_crossing, options)).voter_order);
    }
    const Inspection knapsack = inspect(generate(ElectionFamily::knapsack));
    EXPECT_TRUE(knapsack.item_axis && knapsack.voter_order);
}

TEST(Generate, GivesACityDistrictsAndAnAffordableOutcome) {
    const Election city = generate(ElectionFamily::city);
    std::set<std::string> districts;
    std::vector<std::string> funded;
    for (const Item& item : city.items()) {
        districts.insert(item.neighborhood);
        if (item.recorded.value()) {
            funded.push_back(item.id);
        }
    }
    EXPECT_EQ(city.voter_count(), 3000);
    EXPECT_GE(districts.size(), 4);
    EXPECT_GE(funded.size(), 4);
    EXPECT_TRUE(evaluate(city, funded).feasible);
}

TEST(Generate, RefusesSizesThatMakeNoSense) {
    const std::vector<std::pair<ElectionFamily, GenerateOptions>> cases{
        {ElectionFamily::city, {.voters = 0}},
        {ElectionFamily::city, {.max_cost = 5}},
        {ElectionFamily::impartial, {.budget = -1}},
        {ElectionFamily::impartial, {.answer = true}},
        {ElectionFamily::single_crossing, {.voters = 1'000'000, .items = 1'000'000}},
        {ElectionFamily::dominating_set, {.items = 11, .budget = 5}},
        {ElectionFamily::clique, {.items = 2}}};
    for (const auto& refused : cases) {
        EXPECT_THROW((void)generate(refused.first, refused.second), OptionError);
    }
    EXPECT_THROW((void)parse_family("town"), OptionError);
}

}  // namespace
}  // namespace fairknap::test::generating
