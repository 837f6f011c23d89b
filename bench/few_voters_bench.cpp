// `utility-vectors`, `item-types`, `sviridenko`, `greedy` and `exhaustive` on 1 and 2 threads.

#include <fairknap/fairknap.hpp>

#include <benchmark/benchmark.h>

#include <random>
#include <string>
#include <vector>

namespace fairknap::bench::panels {
namespace {

struct Panel {
    int voters = 0;
    int items = 0;
    std::int64_t most_utility = 0;
    /// 0 makes each cost the sum of the item's utilities, so that all full sets tie in the bound.
    std::int64_t most_cost = 100;
};

/// Uniform utilities from 0 and costs from 1, and a budget of a third of all costs.
Election make_election(const Panel& panel) {
    std::mt19937_64 random(1);
    ElectionBuilder builder(BallotKind::points);
    std::vector<std::vector<Mark>> ballots(panel.voters);
    std::int64_t total = 0;
    for (ItemIndex item = 0; std::cmp_less(item, panel.items); ++item) {
        std::int64_t cost = 0;
        for (std::vector<Mark>& ballot : ballots) {
            const auto utility = static_cast<std::int64_t>(random() % (panel.most_utility + 1));
            ballot.push_back({item, utility});
            cost += utility;
        }
        cost = panel.most_cost == 0 ? cost
                                    : static_cast<std::int64_t>(1 + (random() % panel.most_cost));
        builder.add_item({.id = std::to_string(item), .cost = cost});
        total += cost;
    }
    builder.set_budget(total / 3);
    for (const std::vector<Mark>& ballot : ballots) {
        builder.add_ballot(ballot);
    }
    return std::move(builder).build();
}

void run(benchmark::State& state, const char* algorithm, Panel panel, Rule rule = Rule::fair) {
    const Election election = make_election(panel);
    const Options options{.algorithm = algorithm, .threads = static_cast<unsigned>(state.range(0))};
    for ([[maybe_unused]] auto iteration : state) {
        const Solution solution = solve(election, rule, options);
        state.counters["gap"] = solution.gap;
        state.counters["nodes"] = static_cast<double>(solution.nodes);
    }
}

void on_threads(benchmark::internal::Benchmark* family) {
    family->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
}

}  // namespace

BENCHMARK_CAPTURE(run, vectors_3x100, "utility-vectors", {3, 100, 10})->Apply(on_threads);
BENCHMARK_CAPTURE(run, vectors_8x200, "utility-vectors", {8, 200, 100})->Apply(on_threads);
BENCHMARK_CAPTURE(run, vectors_one_voter, "utility-vectors", {1, 200, 1'000'000'000, 0})
    ->Apply(on_threads);
BENCHMARK_CAPTURE(run, vectors_ties, "utility-vectors", {3, 100, 100, 0})->Apply(on_threads);
BENCHMARK_CAPTURE(run, vectors_long, "utility-vectors", {4, 32, 1'000'000, 0})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_4x10000, "item-types", {4, 10'000, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_unit_costs, "item-types", {4, 10'000, 1, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_ties, "item-types", {4, 10'000, 1, 0})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_long, "item-types", {4, 29, 1'000'000, 0})->Apply(on_threads);
BENCHMARK_CAPTURE(run, sviridenko_50x70, "sviridenko", {50, 70, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, exhaustive_20x26, "exhaustive", {20, 29, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, greedy_10000x1000, "greedy", {10'000, 1000, 100}, Rule::diverse)
    ->Apply(on_threads);

}  // namespace fairknap::bench::panels
