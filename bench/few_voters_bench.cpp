// `utility-vectors`, `item-types` and `greedy` on 1 and 2 threads.

#include <fairknap/fairknap.hpp>

#include "bench/elections.hpp"

#include <benchmark/benchmark.h>

namespace fairknap::bench::panels {
namespace {

void run(benchmark::State& state, const char* algorithm, Panel panel, Rule rule = Rule::fair) {
    const Election election = panel_election(panel);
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
BENCHMARK_CAPTURE(run, types_4x10000, "item-types", {4, 10'000, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_unit_costs, "item-types", {4, 10'000, 1, 1})->Apply(on_threads);
BENCHMARK_CAPTURE(run, types_ties, "item-types", {4, 10'000, 1, 0})->Apply(on_threads);
BENCHMARK_CAPTURE(run, greedy_10000x1000, "greedy", {10'000, 1000, 100}, Rule::diverse)
    ->Apply(on_threads);

}  // namespace fairknap::bench::panels
