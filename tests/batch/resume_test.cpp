#include <fairknap/errors.hpp>

#include "tests/batch/batch_test.hpp"

#include <functional>

namespace fairknap::test {
namespace {

using Resume = BatchTest;

TEST_F(Resume, AFinishedBatchIsLeftAsItIs) {
    write_cities(folder, 3);
    for (const std::string output : {"out.jsonl", "out.csv"}) {
        EXPECT_EQ(resume(output).reused, 0U);
        const std::string written = folder.content(output);
        options.solve.threads += 1;
        EXPECT_EQ(resume(output).reused, 6U);
        EXPECT_EQ(folder.content(output), written);
    }
}

TEST_F(Resume, AFileCutAtAnyByteIsCompleted) {
    folder.write("in/a.pb", city_file(1, 3, 3));
    options.solve.threads = 1;
    for (const std::string output : {"out.jsonl", "out.csv"}) {
        run(output);
        const std::string whole = folder.content(output);
        // Every cut near a line's ends, and a sample of those between.
        for (std::size_t cut = 0; cut < whole.size(); ++cut) {
            const bool near_an_end =
                whole.find('\n', cut - std::min<std::size_t>(cut, 4)) < cut + 4;
            if (cut > 12 && !near_an_end && cut % 23 != 0) {
                continue;
            }
            folder.write(output, whole.substr(0, cut));
            ASSERT_EQ(resume(output).proven, 2U) << output << " cut at " << cut;
            const std::string kept = whole.substr(0, whole.rfind('\n', cut) + 1);
            ASSERT_TRUE(folder.content(output).starts_with(kept)) << cut;
            ASSERT_EQ(split_lines(folder.content(output)).size(), split_lines(whole).size()) << cut;
            ASSERT_EQ(resume(output).reused, 2U) << output << " cut at " << cut;
        }
    }
}

TEST_F(Resume, DebrisAndRepeatsAreRemoved) {
    write_cities(folder, 2);
    const std::vector<std::string> expected = fresh_results();
    const std::string whole = folder.content("fresh.jsonl");
    const std::string zeros(40, '\0');
    const std::vector<std::string> cases{whole + whole,
                                         whole + zeros,
                                         zeros + '\n' + whole,
                                         whole + whole.substr(0, 50) + '\n',
                                         whole + zeros + whole.substr(50),
                                         whole + "\n\n",
                                         whole + "{\"file\": \"torn"};
    for (const std::string& damaged : cases) {
        folder.write("out.jsonl", damaged);
        EXPECT_EQ(resume("out.jsonl").reused, 4U);
        EXPECT_EQ(results("out.jsonl"), expected);
    }

    run("out.csv");
    const std::string table = folder.content("out.csv");
    folder.write("out.csv", table + table);
    EXPECT_EQ(resume("out.csv").reused, 4U);
    EXPECT_EQ(folder.content("out.csv"), table);
}

TEST_F(Resume, AFileThatIsNotItsOwnIsRefusedUntouched) {
    write_cities(folder, 1);
    run("ours.jsonl");
    run("ours.csv");
    const std::string ours = folder.content("ours.jsonl");
    const std::vector<std::pair<std::string, std::string>> cases{
        {"out.jsonl", city_file(1)},
        {"out.jsonl", "one line without an end"},
        {"out.jsonl", std::string("\0\0binary", 8)},
        {"out.jsonl", "{\n  \"format\": 1\n}\n"},
        {"out.jsonl", "# a note\n" + ours},
        {"out.jsonl", ours + R"({"format": 2, "key": "new"})" + '\n'},
        {"out.jsonl", folder.content("ours.csv")},
        {"out.csv", ours},
        {"out.csv", "voter,item,utility\n1,\"a\",3\n"}};
    for (const auto& [name, content] : cases) {
        folder.write(name, content);
        EXPECT_THROW(resume(name), OutputError) << content;
        EXPECT_EQ(folder.content(name), content);
    }
}

TEST_F(Resume, ChangedContentIsSolvedAgainAndReplacesItsLines) {
    write_cities(folder, 3);
    write_bad_files(folder);
    run("real.jsonl");
    std::filesystem::create_symlink("real.jsonl", folder.path("out.jsonl"));
    const auto mode = std::filesystem::perms::owner_all | std::filesystem::perms::group_read;
    std::filesystem::permissions(folder.path("real.jsonl"), mode);

    folder.write("in/101.pb", city_file(7));
    folder.write("in/101-broken.pb", city_file(8));
    EXPECT_EQ(resume("out.jsonl").reused, 4U);
    EXPECT_EQ(results("real.jsonl"), fresh_results());
    EXPECT_EQ(std::filesystem::status(folder.path("real.jsonl")).permissions(), mode);
}

TEST_F(Resume, EveryChangedOptionIsSolvedAgain) {
    write_cities(folder, 1);
    Options& solve = options.solve;
    const std::vector<std::function<void()>> changes{
        [&] { solve.utility = UtilityModel::cost; },
        [&] { solve.budget = 1'000'000'000; },
        [&] { solve.budget = 1'000'000'001; },
        [&] { solve.include = {"1"}; },
        [&] { solve.exclude = std::exchange(solve.include, {}); },
        [&] { solve.start = {"2"}; },
        [&] { solve.ties = Ties::all; },
        [&] { solve.max_ties = 5; },
        [&] { solve.exact = true; },
        [&] { solve = {}; },
        [&] { solve.seats = 2; },
        [&] { solve.algorithm = "exhaustive"; },
        [&] { solve.at_least = "1"; },
        [&] { solve.apply_threshold = true; },
        [&] { options.read.format = Format::pabulib; },
        [&] { options.read.encoding = "utf-8"; },
        [&] { options.read.decimal_mark = '.'; },
        [&] { options.read.decimals = 3; }};
    run("out.jsonl");
    for (std::size_t index = 0; index < changes.size(); ++index) {
        changes[index]();
        EXPECT_EQ(resume("out.jsonl").reused, 0U) << index;
        EXPECT_EQ(resume("out.jsonl").reused, 2U) << index;
        EXPECT_EQ(results("out.jsonl"), fresh_results()) << index;
    }
}

TEST_F(Resume, NewLimitsRedoOnlyWhatALimitStopped) {
    folder.write("in/a.pb", city_file(1, 300, 40));
    options.rules = {Rule::fair};
    options.solve.time_limit = 1e-9;
    ASSERT_EQ(run("out.jsonl").unproven, 1U);
    EXPECT_EQ(resume("out.jsonl").reused, 1U);

    options.solve.time_limit = 1e6;
    EXPECT_EQ(resume("out.jsonl").proven, 1U);
    options.solve.time_limit.reset();
    EXPECT_EQ(resume("out.jsonl").reused, 1U);
    EXPECT_EQ(results("out.jsonl").size(), 1U);
}

TEST_F(Resume, ResultsOutsideTheBatchOrWithoutTheirFileAreKept) {
    write_cities(folder, 2);
    run("out.jsonl");
    const std::string written = folder.content("out.jsonl");
    const std::vector<std::string> files = list_batch({folder.path("in")}).files;
    std::filesystem::remove(files[0]);

    options.rules = {Rule::ib};
    EXPECT_EQ(resume("out.jsonl").reused, 1U);
    EXPECT_EQ(run_batch(files, folder.path("out.jsonl"), options).failed, 1U);
    EXPECT_EQ(folder.content("out.jsonl"), written);
}

TEST_F(Resume, NamesThatPrintAlikeKeepTheirOwnResults) {
    for (const char* name : {"in/\xe8.pb", "in/\xe9.pb", "in/a\nb.pb", "in/a b.pb", "in/\",.pb"}) {
        folder.write(name, city_file(1));
    }
    for (const std::string output : {"out.jsonl", "out.csv"}) {
        run(output);
        const std::string written = folder.content(output);
        EXPECT_EQ(resume(output).reused, 10U);
        EXPECT_EQ(folder.content(output), written);
    }
}

}  // namespace
}  // namespace fairknap::test
