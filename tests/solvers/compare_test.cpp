#include <fairknap/compare.hpp>
#include <fairknap/errors.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace fairknap::test::comparing {
namespace {

using Ids = std::vector<std::string>;

/// Six voters want the pool and both courts, three the library, one the garden, and one nothing.
Election town() {
    ElectionBuilder builder(BallotKind::approval);
    builder.add_item({.id = "pool", .cost = 7, .categories = {"sport"}, .recorded = true});
    builder.add_item({.id = "court1", .cost = 2, .categories = {"sport", "youth"}});
    builder.add_item({.id = "court2", .cost = 3, .categories = {"sport"}});
    builder.add_item({.id = "library", .cost = 3, .recorded = true});
    builder.add_item({.id = "garden", .cost = 3, .recorded = false});
    builder.add_item({.id = "statue", .cost = 0});
    builder.set_budget(8);
    builder.add_approvals(std::vector<ItemIndex>{0, 1, 2}, 6);
    builder.add_approvals(std::vector<ItemIndex>{3}, 3);
    builder.add_approvals(std::vector<ItemIndex>{4});
    builder.add_approvals({});
    return std::move(builder).build();
}

std::vector<Ids> sets_of(const Comparison& comparison) {
    std::vector<Ids> sets;
    sets.reserve(comparison.outcomes.size());
    for (const Outcome& outcome : comparison.outcomes) {
        sets.push_back(outcome.selected);
    }
    return sets;
}

TEST(Compare, GivesEachMethodsSetAndWhereTheyDiffer) {
    const Comparison comparison = compare(town());
    const std::vector<Ids> expected{{"court1", "court2", "library"},
                                    {"court1", "library", "garden"},
                                    {"court1", "court2", "library"},
                                    {"pool"},
                                    {"pool", "library"}};
    EXPECT_EQ(sets_of(comparison), expected);
    EXPECT_EQ(comparison.differing, (Ids{"pool", "court1", "court2", "library", "garden"}));
    EXPECT_FALSE(comparison.outcomes[4].feasible);
    EXPECT_EQ(comparison.outcomes[4].cost, 10);
}

TEST(Compare, MeasuresASetAgainstEveryOptimum) {
    const Outcome greedy = compare(town()).outcomes[3];
    ASSERT_EQ(greedy.values.size(), 3U);
    EXPECT_DOUBLE_EQ(greedy.values[0].share, 6.0 / 15);
    EXPECT_DOUBLE_EQ(greedy.values[1].share, 6.0 / 10);
    EXPECT_NEAR(greedy.values[2].share, 6 * std::log(2) / (6 * std::log(3) + 3 * std::log(2)),
                1e-12);
    EXPECT_EQ(greedy.voters_with_nothing, 5);
}

TEST(Compare, DividesAnItemAmongItsCategories) {
    const Comparison comparison = compare(town());
    std::vector<std::pair<std::string, double>> spent;
    for (const auto& [category, amount] : comparison.outcomes[0].spending) {
        spent.emplace_back(category, amount);
    }
    EXPECT_EQ(spent, (decltype(spent){{"", 3}, {"sport", 4}, {"youth", 1}}));
}

TEST(Compare, GreedyByVotesFollowsTheOptions) {
    const std::vector<std::pair<Options, Ids>> cases{
        {{.budget = 9}, {"pool", "court1"}},
        {{.exclude = {"pool"}}, {"court1", "court2", "library"}},
        {{.include = {"garden", "statue"}}, {"court1", "court2", "garden", "statue"}},
        {{.seats = 6}, {"pool", "court1", "court2", "library", "garden", "statue"}},
        // By votes times cost, court2 would come before court1.
        {{.utility = UtilityModel::cost, .budget = 3}, {"court1"}},
    };
    for (const auto& [options, expected] : cases) {
        EXPECT_EQ(compare(town(), options).outcomes[3].selected, expected);
    }
    EXPECT_THROW((void)compare(town(), {.at_least = "1"}), OptionError);
}

TEST(Compare, AnUnprovenRuleIsMeasuredAgainstItsBound) {
    const Comparison comparison = compare(town(), {.algorithm = "greedy"});
    const auto unproven = std::ranges::find_if(comparison.outcomes, [](const Outcome& outcome) {
        return outcome.solution && outcome.solution->status != Status::optimal;
    });
    ASSERT_NE(unproven, comparison.outcomes.end());
    const RuleValue& own = unproven->values.at(unproven - comparison.outcomes.begin());
    EXPECT_DOUBLE_EQ(own.share, unproven->solution->value / unproven->solution->bound);
    EXPECT_FALSE(comparison.warnings.empty());
}

void expect_statistics(const Outcome& outcome, std::vector<double> utilities) {
    std::ranges::sort(utilities);
    const std::size_t count = utilities.size();
    const double total = std::accumulate(utilities.begin(), utilities.end(), 0.0);
    double differences = 0;
    for (const double one : utilities) {
        for (const double other : utilities) {
            differences += std::abs(one - other);
        }
    }
    const auto voters = static_cast<double>(count);
    EXPECT_EQ(outcome.voters_with_nothing, std::ranges::count(utilities, 0.0));
    EXPECT_DOUBLE_EQ(outcome.mean_utility, total / voters);
    EXPECT_DOUBLE_EQ(outcome.median_utility,
                     (utilities[(count - 1) / 2] + utilities[count / 2]) / 2);
    EXPECT_NEAR(outcome.gini, total == 0 ? 0 : differences / (2 * voters * total), 1e-12);
}

TEST(Compare, StatisticsMatchTheirDefinitionsVoterByVoter) {
    constexpr ItemIndex item_count = 5;
    std::mt19937 random(7);
    for (int round = 0; round < 60; ++round) {
        ElectionBuilder builder;
        for (ItemIndex item = 0; item < item_count; ++item) {
            builder.add_item({.id = std::to_string(item), .cost = 1 + (random() % 4)});
        }
        builder.set_budget(random() % 9);
        std::vector<std::vector<Mark>> voters;
        for (int ballot = 0; ballot <= round % 6; ++ballot) {
            std::vector<Mark> marks(item_count);
            for (ItemIndex item = 0; item < item_count; ++item) {
                marks[item] = {item, Decimal(static_cast<std::int64_t>(random() % 3) * 25, 1)};
            }
            const std::size_t weight = 1 + (random() % 3);
            builder.add_ballot(marks, weight);
            voters.insert(voters.end(), weight, marks);
        }
        const Comparison comparison = compare(std::move(builder).build());
        ASSERT_EQ(comparison.outcomes.size(), 4U);
        for (const Outcome& outcome : comparison.outcomes) {
            std::vector<double> utilities(voters.size());
            for (std::size_t voter = 0; voter < voters.size(); ++voter) {
                for (const std::string& id : outcome.selected) {
                    utilities[voter] += voters[voter][std::stoul(id)].points.to_double();
                }
            }
            expect_statistics(outcome, utilities);
        }
    }
}

TEST(Compare, AnEmptyElectionHasNoUndefinedFigure) {
    const Comparison comparison = compare(ElectionBuilder().build(), {.budget = 0});
    EXPECT_EQ(to_json(comparison).find("null"), std::string::npos);
    EXPECT_EQ(to_html(comparison).find("nan"), std::string::npos);
    EXPECT_EQ(comparison.outcomes.at(0).values.at(2).share, 1);
}

}  // namespace
}  // namespace fairknap::test::comparing
