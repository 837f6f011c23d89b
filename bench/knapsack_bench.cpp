// The knapsack table's kernel beside the unvectorised loop and memcpy, and whole `ib` solves.

#include <fairknap/fairknap.hpp>

#include "kernels/dispatch.hpp"
#include "parallel/knapsack_sweep.hpp"

#include <benchmark/benchmark.h>

#include <cstring>
#include <random>
#include <string>
#include <vector>

namespace fairknap::bench::knapsacks {
namespace {

/// One item applied to a row of this many bytes, as the table does it, on one thread.
template <class Cell>
void update_row(benchmark::State& state, InstructionSet set) {
    const auto length = static_cast<std::size_t>(state.range(0)) / sizeof(Cell);
    const parallel::RowUpdate update{(length / 16) + 1, 0, (length / 16) + 1,
                                     length + (length / 16) + 1};
    std::vector<Cell> row(update.end, 1);
    const kernels::KnapsackRow<Cell>& kernel = kernels::kernels_for<kernels::KnapsackRows>(set);
    const parallel::Workers workers(1);
    for ([[maybe_unused]] auto iteration : state) {
        parallel::sweep_row(row.data(), {&update, 1}, kernel, workers, [] {});
    }
    state.SetBytesProcessed(state.iterations() * state.range(0));
}

void copy_row(benchmark::State& state) {
    const std::vector<char> source(state.range(0), 1);
    std::vector<char> target(source.size());
    for ([[maybe_unused]] auto iteration : state) {
        std::memcpy(target.data(), source.data(), source.size());
        benchmark::DoNotOptimize(target.data());
        benchmark::ClobberMemory();
    }
    state.SetBytesProcessed(state.iterations() * state.range(0));
}

/// Profits are costs plus a small bonus, which leaves the fractional bound little to decide.
Election correlated(int items, std::int64_t most_cost, std::int64_t bonus) {
    std::mt19937_64 random(1);
    ElectionBuilder builder(BallotKind::points);
    std::vector<Mark> marks;
    std::int64_t total = 0;
    for (int item = 0; item < items; ++item) {
        const auto cost = static_cast<std::int64_t>(1 + (random() % most_cost));
        marks.push_back(
            {builder.add_item({.id = std::to_string(item), .cost = cost}), cost + bonus});
        total += cost;
    }
    builder.set_budget(total / 2);
    builder.add_ballot(marks);
    return std::move(builder).build();
}

void solve_ib(benchmark::State& state, const char* algorithm, int items, std::int64_t most_cost,
              std::int64_t bonus) {
    const Election election = correlated(items, most_cost, bonus);
    const Options options{.algorithm = algorithm, .threads = static_cast<unsigned>(state.range(0))};
    for ([[maybe_unused]] auto iteration : state) {
        if (solve(election, Rule::ib, options).status != Status::optimal) {
            state.SkipWithError("not proven");
        }
    }
}

void on_rows(benchmark::internal::Benchmark* family) {
    family->ArgName("bytes")->Arg(12 << 10)->Arg(256 << 10)->Arg(128 << 20);
}

void on_threads(benchmark::internal::Benchmark* family) {
    family->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
}

}  // namespace

BENCHMARK_CAPTURE(solve_ib, table_of_short_items, "knapsack-dp", 6000, 4000, 100)
    ->Apply(on_threads);
BENCHMARK_CAPTURE(solve_ib, table_of_long_items, "knapsack-dp", 200, 1'000'000, 0)
    ->Apply(on_threads);
BENCHMARK_CAPTURE(solve_ib, lists, "knapsack-core", 44, 1'000'000'000'000'000, 0)
    ->Apply(on_threads);

}  // namespace fairknap::bench::knapsacks

int main(int argc, char** argv) {
    using namespace fairknap;
    using namespace fairknap::bench::knapsacks;
    benchmark::RegisterBenchmark("row/memcpy", copy_row)->Apply(on_rows);
    for (const InstructionSet set : kernels::supported_instruction_sets()) {
        const std::string name = "row/" + std::string(to_string(set));
        benchmark::RegisterBenchmark((name + "/int16").c_str(), update_row<std::int16_t>, set)
            ->Apply(on_rows);
        benchmark::RegisterBenchmark((name + "/int32").c_str(), update_row<std::int32_t>, set)
            ->Apply(on_rows);
        benchmark::RegisterBenchmark((name + "/int64").c_str(), update_row<std::int64_t>, set)
            ->Apply(on_rows);
    }
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
}
