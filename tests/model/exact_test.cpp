#include <fairknap/errors.hpp>
#include <fairknap/solve.hpp>

#include "model/exact.hpp"
#include "tests/support/dense_election.hpp"

#include <gtest/gtest.h>

namespace fairknap::test::exact {
namespace {

TEST(Decimals, ReadAndPrintWithoutRounding) {
    const std::vector<std::pair<std::string, std::string>> spellings{
        {"102533.360", "102533.36"},
        {"-.05", "-0.05"},
        {"1.5e3", "1500"},
        {"007", "7"},
        {"0e99", "0"},
        {"+2E-20", "0.00000000000000000002"},
        {"9223372036854775807", "9223372036854775807"}};
    for (const auto& [text, printed] : spellings) {
        EXPECT_EQ(Decimal::parse(text).to_string(), printed);
    }
    for (const char* text :
         {"", ".", "1.2.3", "1e", "nan", "0x10", "1e19", "9223372036854775808", "1e99999999999"}) {
        EXPECT_THROW((void)Decimal::parse(text), InputError) << text;
    }
}

TEST(Decimals, CompareAndAddAcrossScales) {
    EXPECT_EQ(Decimal(1, 1) + Decimal(2, 1), Decimal(30, 2));
    EXPECT_LT(Decimal(INT64_MAX, 40), Decimal(1));
    EXPECT_EQ(Decimal(15, 1).scaled(3), 1500);
    EXPECT_EQ(Decimal(15, 1).scaled(0), std::nullopt);
    EXPECT_THROW((void)(Decimal(INT64_MAX) + 1), InputError);
    EXPECT_THROW((void)(Decimal(1) + Decimal(1, 30)), InputError);
}

TEST(NashProducts, AreComparedExactlyAtAnyWeight) {
    const model::Instance fair;
    constexpr model::Weight huge = 1'000'000'000'000;
    constexpr model::Utility n = 1'000'000'000'000'000;
    // 6^w * 6^(w + 1) against 4^w * 9^w * 2 * 3; then n * n against (n - 1) * (n + 1).
    EXPECT_TRUE(model::compare(fair, model::Histogram{{5, (2 * huge) + 1}},
                               {{1, 1}, {2, 1}, {3, huge}, {8, huge}}) == 0);
    EXPECT_TRUE(
        model::compare(fair, model::Histogram{{n - 1, 2 * huge}}, {{n - 2, huge}, {n, huge}}) > 0);
    EXPECT_TRUE(model::compare(fair, model::Histogram{{n - 2, 1}, {n, 1}}, {{n - 1, 2}}) < 0);
}

TEST(NashProducts, DecideASolveByOnePartInTenToTheSixty) {
    // Prouhet's sets have equal sums of powers up to the third, so the products differ in their
    // last digits alone.
    constexpr std::int64_t n = 10'000'000'000'000'000;
    const std::vector<std::int64_t> better{1, 2, 9, 10};
    const std::vector<std::int64_t> worse{0, 4, 7, 11};
    for (const bool swapped : {false, true}) {
        DenseElection dense{.costs = {1, 1}, .budget = 1, .weights = {1, 1, 1, 1}};
        for (std::size_t voter = 0; voter < better.size(); ++voter) {
            dense.utilities.push_back(
                {n + (swapped ? worse : better)[voter], n + (swapped ? better : worse)[voter]});
        }
        for (const char* algorithm :
             {"auto", "branch-and-bound", "utility-vectors", "item-types"}) {
            EXPECT_EQ(solve(dense.to_election(), Rule::fair, {.algorithm = algorithm}).selected,
                      ids_of({swapped ? 1U : 0U}))
                << algorithm;
        }
    }
}

TEST(ExactValues, LongProductsKeepTheirInnerZeros) {
    const DenseElection dense{
        .costs = {1}, .budget = 1, .utilities = {{9}, {6}}, .weights = {3000, 1}};
    EXPECT_EQ(solve(dense.to_election(), Rule::fair, {.exact = true}).exact_value,
              "7" + std::string(3000, '0'));
}

TEST(ExactValues, AnIrrationalProductGivesAWarningInstead) {
    ElectionBuilder builder(BallotKind::approval);
    builder.add_approvals(std::array{builder.add_item({.id = "a"})}, Decimal(5, 1));
    const Election election = std::move(builder).build();
    const Solution solution = solve(election, Rule::fair, {.seats = 1, .exact = true});
    EXPECT_NEAR(solution.value, 0.34657359, 1e-8);
    EXPECT_EQ(solution.exact_value, std::nullopt);
    EXPECT_EQ(solution.warnings.size(), 1U);
    EXPECT_EQ(solve(election, Rule::ib, {.seats = 1, .exact = true}).exact_value, "1/2");
}

}  // namespace
}  // namespace fairknap::test::exact
