#include <fairknap/generate.hpp>
#include <fairknap/resources.hpp>
#include <fairknap/solve.hpp>

#include "tests/batch/batch_test.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <array>
#include <thread>

namespace fairknap::test {
namespace {

using BatchThreads = BatchTest;

/// Three rules on an election that takes some searching, with every pair solved several times.
class SharedSolves {
public:
    static constexpr std::size_t count = 12;

    void solve_one(std::size_t index, unsigned threads) {
        selected_.at(index) = solve(election_, rule_of(index), {.threads = threads}).selected;
    }

    void expect_same_as_on_one_thread() const {
        for (std::size_t index = 0; index < count; ++index) {
            EXPECT_EQ(selected_.at(index),
                      index < 3 ? solve(election_, rule_of(index), {.threads = 1}).selected
                                : selected_.at(index % 3));
        }
    }

private:
    static Rule rule_of(std::size_t index) {
        return std::array{Rule::fair, Rule::diverse, Rule::ib}.at(index % 3);
    }

    Election election_ = generate(ElectionFamily::impartial, {.voters = 80, .items = 30});
    std::array<std::vector<std::string>, count> selected_;
};

TEST_F(BatchThreads, OneToSixtyFourGiveIdenticalResults) {
    write_cities(folder, 24);
    write_bad_files(folder);
    folder.write("in/larger.pb", city_file(1, 1500, 50));
    options.rules = {Rule::fair, Rule::diverse, Rule::ib};
    options.solve.threads = 1;
    const std::vector<std::string> expected = fresh_results();

    // Not atomic: under ThreadSanitizer this shows that callbacks never overlap.
    std::size_t done = 0;
    options.progress = [&](const BatchCounts& counts) { done = counts.done(); };
    const ProcessThreads allowance(64);
    for (const unsigned threads : {2U, 3U, 7U, 16U, 64U}) {
        options.solve.threads = threads;
        done = 0;
        EXPECT_EQ(fresh_results(), expected) << threads << " threads";
        EXPECT_EQ(done, expected.size());
    }
}

TEST(CallerThreads, ManyMaySolveOneElectionAtOnce) {
    SharedSolves solves;
    {
        std::vector<std::jthread> callers;
        callers.reserve(SharedSolves::count);
        for (unsigned index = 0; index < SharedSolves::count; ++index) {
            callers.emplace_back([&solves, index] { solves.solve_one(index, index % 4); });
        }
    }
    solves.expect_same_as_on_one_thread();
}

TEST(CallerThreads, SolvesMayBeTasksInTheCallersArena) {
    const ProcessThreads allowance(4);
    SharedSolves solves;
    tbb::task_arena(4).execute([&] {
        tbb::parallel_for(std::size_t{0}, SharedSolves::count,
                          [&](std::size_t index) { solves.solve_one(index, 0); });
    });
    solves.expect_same_as_on_one_thread();
}

TEST_F(BatchThreads, ABatchStaysInTheCallersArena) {
    write_cities(folder, 12);
    const auto caller = std::this_thread::get_id();
    options.progress = [&](const BatchCounts&) { EXPECT_EQ(std::this_thread::get_id(), caller); };
    tbb::task_arena(1).execute([&] { EXPECT_EQ(run("out.jsonl").proven, 24U); });
}

}  // namespace
}  // namespace fairknap::test
