#include <fairknap/errors.hpp>
#include <fairknap/results.hpp>

#include "tests/batch/batch_test.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <stdexcept>

namespace fairknap::test {
namespace {

using RunBatch = BatchTest;

TEST_F(RunBatch, GivesWhatSolveGivesForEachFileAndRule) {
    write_cities(folder, 5);
    EXPECT_EQ(run("out.jsonl").proven, 10U);

    std::string expected;
    for (const std::string& file : list_batch({folder.path("in")}).files) {
        for (const Rule rule : options.rules) {
            expected += to_json(solve(read(file), rule), {.file = file}) + '\n';
        }
    }
    std::string without_keys;
    for (const std::string& line : split_lines(folder.content("out.jsonl"))) {
        without_keys += line.substr(0, line.rfind(R"(, "key")")) + "}\n";
    }
    EXPECT_EQ(comparable_results(without_keys), comparable_results(expected));
}

TEST_F(RunBatch, BadFilesGetErrorLinesAndLeaveTheRestAlone) {
    write_cities(folder, 5);
    const std::vector<std::string> undisturbed = fresh_results();
    write_bad_files(folder);
    ASSERT_EQ(mkfifo(folder.path("in/pipe.pb").c_str(), S_IRWXU), 0);
    std::vector<std::string> messages;
    options.on_error = [&](const std::string& message) { messages.push_back(message); };

    const BatchCounts counts = run("out.jsonl");
    EXPECT_EQ(counts.proven, 10U);
    EXPECT_EQ(counts.failed, 2 * (bad_file_count + 1));
    EXPECT_EQ(messages.size(), bad_file_count + 1);
    for (const std::string& message : messages) {
        EXPECT_TRUE(message.starts_with(folder.path("in/"))) << message;
    }
    std::vector<std::string> lines = results("out.jsonl");
    const auto is_error = [](const std::string& line) { return line.starts_with(R"({"error":")"); };
    EXPECT_EQ(std::erase_if(lines, is_error), counts.failed);
    EXPECT_EQ(lines, undisturbed);
}

TEST_F(RunBatch, ARefusalUnderOneRuleLeavesTheOthers) {
    write_cities(folder, 2);
    options.solve.algorithm = "knapsack-dp";
    const BatchCounts counts = run("out.jsonl");
    EXPECT_EQ(counts.proven, 2U);
    EXPECT_EQ(counts.failed, 2U);
}

TEST_F(RunBatch, NeverOverwritesUnasked) {
    write_cities(folder, 1);
    folder.write("out.jsonl", "precious");
    EXPECT_THROW(run("out.jsonl"), OutputError);
    EXPECT_EQ(folder.content("out.jsonl"), "precious");
    run("out.jsonl", ExistingOutput::overwrite);
    EXPECT_EQ(results("out.jsonl"), fresh_results());

    EXPECT_THROW(run("in/100.pb", ExistingOutput::overwrite), OutputError);
    EXPECT_EQ(folder.content("in/100.pb"), city_file(100));
}

TEST_F(RunBatch, TwoRunsCannotShareAnOutput) {
    write_cities(folder, 1);
    ResultFile first(folder.path("out.jsonl"), options);
    first.append(solve_task(first.prepare(folder.path("in/100.pb"))));
    const std::string written = folder.content("out.jsonl");
    EXPECT_THROW(resume("out.jsonl"), OutputError);
    EXPECT_THROW(run("out.jsonl", ExistingOutput::overwrite), OutputError);
    EXPECT_EQ(folder.content("out.jsonl"), written);
    first.close();
    EXPECT_EQ(resume("out.jsonl").reused, 2U);
}

TEST_F(RunBatch, ItsStepsWriteTheSameFileWithoutTheInputsOnDisk) {
    write_cities(folder, 3);
    write_bad_files(folder);
    const std::vector<std::string> expected = fresh_results();

    ResultFile output(folder.path("out.jsonl"), options);
    std::vector<BatchTask> tasks;
    for (const std::string& file : list_batch({folder.path("in")}).files) {
        tasks.push_back(output.prepare(file));
    }
    std::filesystem::remove_all(folder.path("in"));
    for (const BatchTask& task : tasks) {
        output.append(solve_task(task));
    }
    EXPECT_THROW(output.append("{}\n"), OutputError);
    output.close();
    EXPECT_EQ(results("out.jsonl"), expected);
}

TEST_F(RunBatch, AStopOrAnExceptionEndsItWithWhatItHas) {
    write_cities(folder, 6);
    const std::vector<std::string> expected = fresh_results();
    std::stop_source stop;
    options.solve = {.threads = 1, .stop = stop.get_token()};
    options.progress = [&](const BatchCounts& counts) {
        if (counts.done() == 3) {
            stop.request_stop();
        }
    };
    EXPECT_EQ(run("out.jsonl").done(), 3U);

    options.solve = {.threads = 1};
    options.progress = [](const BatchCounts& counts) {
        if (counts.done() == 7) {
            throw std::logic_error("from the caller");
        }
    };
    EXPECT_THROW(resume("out.jsonl"), std::logic_error);

    options.progress = {};
    EXPECT_EQ(resume("out.jsonl").reused, 7U);
    EXPECT_EQ(results("out.jsonl"), expected);
}

}  // namespace
}  // namespace fairknap::test
