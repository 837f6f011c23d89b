#include "parallel/workers.hpp"

#include <fairknap/resources.hpp>

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

namespace fairknap::test::workers {
namespace {

TEST(Workers, RunEachTaskOnceAndNoMoreAtOnceThanAllowed) {
    const ProcessThreads allowed(7);
    const parallel::Workers workers(7);
    for (const std::size_t most : {1U, 2U, 100U}) {
        std::vector<int> runs(60);
        std::atomic<std::size_t> running = 0;
        std::atomic<bool> crowded = false;
        workers.for_each_limited(runs.size(), most, [&](std::size_t task) {
            if (++running > most) {
                crowded = true;
            }
            ++runs[task];
            std::this_thread::sleep_for(std::chrono::microseconds(300));
            --running;
        });
        EXPECT_FALSE(crowded) << most;
        EXPECT_EQ(runs, std::vector<int>(runs.size(), 1));
    }
}

}  // namespace
}  // namespace fairknap::test::workers
