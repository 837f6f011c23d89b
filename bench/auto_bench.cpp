// `auto` beside the quickest forced algorithm, on one thread, for every generated family and rule.
// The time is that of `auto`, `ratio` divides it by the best forced time, and the label lists the
// milliseconds of each algorithm that beat those before it. `sweep` asks the same of thousands of
// seeded sizes, and counts the misses: `auto` took over 10 ms and over twice the best.

#include <fairknap/errors.hpp>
#include <fairknap/generate.hpp>
#include <fairknap/solve.hpp>

#include "tests/support/random.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace fairknap::bench::choosing {
namespace {

constexpr double most_seconds = 3;

/// Nothing if the algorithm refuses or has no proof in time. Short runs get three tries.
std::optional<Solution> prove(const Election& election, Rule rule, const std::string& algorithm,
                              double limit) {
    std::optional<Solution> best;
    for (int attempt = 0; attempt < 3 && (!best || best->solve_seconds < 0.3); ++attempt) {
        try {
            Solution solution =
                solve(election, rule, {.algorithm = algorithm, .threads = 1, .time_limit = limit});
            if (solution.status != Status::optimal) {
                break;
            }
            if (!best || solution.solve_seconds < best->solve_seconds) {
                best = std::move(solution);
            }
        } catch (const Refusal&) {
            break;
        }
    }
    return best;
}

struct Comparison {
    double seconds = 0;
    double best_forced = 0;
    std::string label{};
    bool agrees = true;
};

/// Forced algorithms get `most_ratio` times as long as `auto` took.
Comparison compare_with_forced(const Election& election, Rule rule, double limit,
                               double most_ratio) {
    const auto chosen = prove(election, rule, "auto", limit);
    Comparison result{chosen ? chosen->solve_seconds : limit, limit,
                      "picks " + (chosen ? chosen->algorithm : "nothing in time") + ";"};
    for (const std::string& name : algorithm_names()) {
        if (name == "auto" || name == "greedy" || name == "sviridenko") {
            continue;
        }
        if (const auto forced = prove(election, rule, name,
                                      std::min(result.best_forced, most_ratio * result.seconds))) {
            result.best_forced = std::min(result.best_forced, forced->solve_seconds);
            result.label += fmt::format(" {} {:.2f}", name, 1e3 * forced->solve_seconds);
            result.agrees = result.agrees && (!chosen || forced->value == chosen->value);
        }
    }
    return result;
}

void compare_one(benchmark::State& state, const Election& election, Rule rule) {
    const Comparison result = compare_with_forced(election, rule, most_seconds, 4);
    for ([[maybe_unused]] auto iteration : state) {
        state.SetIterationTime(result.seconds);
    }
    state.counters["ratio"] = result.seconds / result.best_forced;
    state.SetLabel(result.label);
    if (!result.agrees) {
        state.SkipWithError("the optima differ");
    }
}

std::vector<Rule> rules_for(const Election& election) {
    std::vector<Rule> rules{Rule::diverse, Rule::fair, Rule::ib};
    if (election.kind() == BallotKind::approval) {
        rules.push_back(Rule::pav);
    }
    return rules;
}

/// Sizes are uniform in their logarithms. The families with specialists come up most often.
Election seeded_election(std::uint64_t seed) {
    using enum ElectionFamily;
    constexpr std::array families{few_voters,     few_voters,    few_voters,      few_voters,
                                  single_peaked,  single_peaked, single_crossing, single_crossing,
                                  city,           impartial,     euclidean,       knapsack,
                                  dominating_set, clique};
    const ElectionFamily family = families.at(seed % families.size());
    test::Random random(seed);
    const auto size = [&](double least, double most) -> std::int64_t {
        return std::llround(least *
                            std::pow(most / least, static_cast<double>(random.below(1000)) / 1000));
    };
    GenerateOptions options{.seed = seed};
    if (family == knapsack) {
        options.items = size(10, 300);
    } else if (family == dominating_set) {
        options = {.seed = seed,
                   .items = size(60, 300),
                   .budget = size(3, 12),
                   .answer = random.one_in(2)};
    } else if (family == clique) {
        options = {
            .seed = seed, .items = size(8, 16), .colors = size(3, 4), .answer = random.one_in(2)};
    } else if (family == city) {
        options = {.seed = seed, .voters = size(15, 20'000), .items = size(20, 500)};
    } else {
        options.voters = family == few_voters ? size(2, 22) : size(15, 2000);
        options.items =
            family == few_voters ? size(30, 4000) : size(15, family == impartial ? 70 : 500);
        options.max_cost = std::array{1, 10, 100, 100, 10'000}.at(random.below(5));
        if (family != single_crossing) {
            options.max_utility = std::array{1, 10, 100, 1000}.at(random.below(4));
        }
        if (!random.one_in(3)) {
            options.budget = std::max<std::int64_t>(size(3, 120) * *options.max_cost / 10, 2);
        }
    }
    return generate(family, options);
}

void sweep(benchmark::State& state) {
    constexpr double quick_enough = 0.01;
    std::uint64_t seed = 0;
    std::string misses;
    for ([[maybe_unused]] auto iteration : state) {
        const Election election = seeded_election(++seed);
        for (const Rule rule : rules_for(election)) {
            const Comparison result = compare_with_forced(election, rule, 1, 0.5);
            const double ratio = result.seconds / result.best_forced;
            ++state.counters["questions"].value;
            state.counters["over_10_ms"].value += result.seconds > quick_enough ? 1 : 0;
            if (result.seconds > quick_enough && ratio > 2) {
                ++state.counters["misses"].value;
                misses +=
                    fmt::format("\nseed {}, {} ballots, {} items, {}: {:.1f} ms, ratio {:.1f}, {}",
                                seed, election.ballot_count(), election.items().size(),
                                to_string(rule), 1e3 * result.seconds, ratio, result.label);
            }
            if (!result.agrees) {
                state.SkipWithError("the optima differ");
                return;
            }
        }
    }
    state.SetLabel(misses);
}

struct Size {
    const char* name;
    ElectionFamily family;
    GenerateOptions options;
};

std::vector<Size> sizes() {
    using enum ElectionFamily;
    std::vector<Size> all{
        {"large", city, {.voters = 100'000, .items = 300}},
        {"large", impartial, {.voters = 300, .items = 60, .max_utility = 10}},
        {"large", euclidean, {.voters = 2000, .items = 150}},
        {"medium", single_peaked, {.voters = 1000, .items = 300}},
        {"sparse", single_peaked, {.voters = 5000, .items = 1000, .ballot_size = 20}},
        {"dear",
         single_peaked,
         {.voters = 1000, .items = 300, .max_cost = 1'000'000, .max_utility = 100'000}},
        {"large", single_peaked, {.voters = 10'000, .items = 1000, .budget = 10'000}},
        {"large", single_crossing, {.voters = 1000, .items = 500, .budget = 5000}},
        {"dear",
         single_crossing,
         {.voters = 1000, .items = 500, .budget = 20'000, .max_cost = 40'000}},
        {"1x5000", few_voters, {.voters = 1, .items = 5000, .max_utility = 1000}},
        {"3x2000", few_voters, {.items = 2000}},
        {"4x10000", few_voters, {.voters = 4, .items = 10'000, .max_utility = 1}},
        {"4x10000-seats",
         few_voters,
         {.voters = 4, .items = 10'000, .max_cost = 1, .max_utility = 1}},
        {"5x300-seats", few_voters, {.voters = 5, .items = 300, .max_cost = 1}},
        {"9x100", few_voters, {.voters = 9, .budget = 500, .max_utility = 100}},
        {"12x1000", few_voters, {.voters = 12, .items = 1000, .budget = 60, .max_utility = 1000}},
        {"16x100", few_voters, {.voters = 16, .budget = 500, .max_utility = 100}},
        {"16x300-seats",
         few_voters,
         {.voters = 16, .items = 300, .budget = 4, .max_cost = 1, .max_utility = 100}},
        {"large", knapsack, {.items = 300}},
        {"large", dominating_set, {.items = 400, .budget = 30, .answer = false}},
        {"4-yes", clique, {.items = 16, .colors = 4}},
        {"4-no", clique, {.items = 12, .colors = 4, .answer = false}}};
    for (const std::string& name : family_names()) {
        all.push_back({"default", parse_family(name), {}});
    }
    return all;
}

void add_comparisons() {
    for (const Size& size : sizes()) {
        const Election election = generate(size.family, size.options);
        for (const Rule rule : rules_for(election)) {
            const std::string name =
                fmt::format("{}/{}/{}", to_string(rule), to_string(size.family), size.name);
            benchmark::RegisterBenchmark(name.c_str(), compare_one, election, rule)
                ->Iterations(1)
                ->UseManualTime()
                ->Unit(benchmark::kMillisecond);
        }
    }
    benchmark::RegisterBenchmark("sweep", sweep)->Iterations(1000)->Unit(benchmark::kMillisecond);
}

}  // namespace
}  // namespace fairknap::bench::choosing

int main(int argc, char** argv) {
    fairknap::bench::choosing::add_comparisons();
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
}
