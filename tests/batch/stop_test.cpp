#include <fairknap/solve.hpp>

#include "tests/support/slow_solves.hpp"

#include <gtest/gtest.h>

#include <chrono>
#include <thread>

namespace fairknap::test {
namespace {

void expect_stopped_with_a_true_result(const SlowSolve& slow, const Options& options,
                                       StopReason reason, double attainable) {
    const Solution solution = solve(slow.election, slow.rule, options);
    EXPECT_EQ(solution.status, Status::feasible);
    EXPECT_EQ(solution.stopped_by, reason);
    const Evaluation set = evaluate(slow.election, solution.selected, slow.rule, slow.options);
    EXPECT_TRUE(set.feasible);
    EXPECT_EQ(set.value, solution.value);
    EXPECT_GE(solution.bound, std::max(attainable, solution.value));
}

// How soon they stop is measured by bench/stop_bench.cpp.
TEST(Stops, EveryAlgorithmHonoursThemWithItsBestSetAndATrueBound) {
    for (const std::string& algorithm : algorithm_names()) {
        SCOPED_TRACE(algorithm);
        const SlowSolve slow = slow_solve(algorithm);
        const double attainable =
            solve(slow.election, slow.rule, {.algorithm = "greedy", .time_limit = 0.1}).value;

        Options timed = slow.options;
        timed.time_limit = 0.002;
        expect_stopped_with_a_true_result(slow, timed, StopReason::time_limit, attainable);

        std::stop_source source;
        Options stopped = slow.options;
        stopped.stop = source.get_token();
        const std::jthread stopper([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(30));
            source.request_stop();
        });
        expect_stopped_with_a_true_result(slow, stopped, StopReason::interrupt, attainable);
    }
}

}  // namespace
}  // namespace fairknap::test
