#include "parallel/pipeline.hpp"

#include <fairknap/resources.hpp>

#include "parallel/workers.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

namespace fairknap::test {
namespace {

/// False if the condition has not come true after far longer than any machine needs.
bool comes_true(parallel::FunctionRef<bool()> condition) {
    for (int tries = 0; tries < 100'000 && !condition(); ++tries) {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    return condition();
}

TEST(Pipeline, RunsEachJobOnceWithNoMoreInFlightThanThreads) {
    const ProcessThreads allowance(8);
    std::vector<int> runs(500);
    std::atomic<int> in_flight = 0;
    parallel::Pipeline(3, {}).run(runs.size(), [&](std::size_t index) {
        EXPECT_LE(++in_flight, 3);
        ++runs[index];
        std::this_thread::yield();
        --in_flight;
    });
    EXPECT_EQ(runs, std::vector<int>(500, 1));
}

TEST(Pipeline, EitherThreadJoinsTheOthersLastJob) {
    const ProcessThreads allowance(2);
    for (const std::size_t hard_job : {0U, 1U}) {
        std::atomic<int> jobs_begun = 0;
        std::atomic<int> tasks_begun = 0;
        parallel::Pipeline(2, {}).run(2, [&](std::size_t index) {
            ++jobs_begun;
            EXPECT_TRUE(comes_true([&] { return jobs_begun == 2; }));
            parallel::Workers(0).for_each(index == hard_job ? 2 : 0, [&](std::size_t /*task*/) {
                ++tasks_begun;
                EXPECT_TRUE(comes_true([&] { return tasks_begun == 2; }));
            });
        });
    }
}

TEST(Pipeline, AFailingJobStopsTheOthers) {
    const ProcessThreads allowance(2);
    const parallel::Pipeline pipeline(2, {});
    std::atomic<int> begun = 0;
    const auto job = [&](std::size_t index) {
        ++begun;
        if (index == 1) {
            throw std::range_error("failed");
        }
        EXPECT_TRUE(comes_true([&] { return pipeline.stop_token().stop_requested(); }));
    };
    EXPECT_THROW(pipeline.run(100, job), std::range_error);
    EXPECT_LE(begun, 2);
}

}  // namespace
}  // namespace fairknap::test
