// How long each algorithm goes on after a stop request: the worst over requests at several moments.

#include <fairknap/solve.hpp>

#include "tests/support/slow_solves.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace fairknap::bench {
namespace {

using Clock = std::chrono::steady_clock;

/// Negative if the solve ended by itself before the request.
double seconds_to_stop(test::SlowSolve slow, std::chrono::milliseconds delay) {
    std::stop_source source;
    slow.options.stop = source.get_token();
    Clock::time_point requested;
    std::jthread stopper([&] {
        std::this_thread::sleep_for(delay);
        requested = Clock::now();
        source.request_stop();
    });
    benchmark::DoNotOptimize(solve(slow.election, slow.rule, slow.options));
    const Clock::time_point ended = Clock::now();
    stopper.join();
    return std::chrono::duration<double>(ended - requested).count();
}

void stop_latency(benchmark::State& state) {
    const std::string algorithm = algorithm_names().at(static_cast<std::size_t>(state.range()));
    const test::SlowSolve slow = test::slow_solve(algorithm);
    state.SetLabel(algorithm);
    for ([[maybe_unused]] const auto iteration : state) {
        double worst = 0;
        for (const int delay : {1, 10, 40, 150, 500}) {
            const double seconds = seconds_to_stop(slow, std::chrono::milliseconds(delay));
            worst = std::max(worst, seconds);
            state.counters["stopped_midway"] += seconds > 0 ? 1 : 0;
        }
        state.SetIterationTime(worst);
    }
}

BENCHMARK(stop_latency)
    ->DenseRange(0, static_cast<int>(algorithm_names().size()) - 1)
    ->Iterations(1)
    ->UseManualTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace fairknap::bench
