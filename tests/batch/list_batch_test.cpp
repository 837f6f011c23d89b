#include <fairknap/errors.hpp>

#include "batch/result_line.hpp"
#include "tests/batch/batch_test.hpp"

#include <algorithm>

namespace fairknap::test {
namespace {

using ListBatch = BatchTest;

TEST_F(ListBatch, FindsElectionsBelowFoldersAndNothingElse) {
    for (const char* name : {"b.pb", "a/deep/c.soi", "B.KP", "d.pb.gz", "notes.txt", "model.lp",
                             ".hidden.pb", ".git/x.json", "out.jsonl", "items.csv"}) {
        folder.write(name, "x");
    }
    folder.write("earlier.csv", std::string(batch::csv_header) + '\n');
    folder.write("earlier.json", R"({"format": 1, "file": "b.pb"})");
    std::filesystem::create_directory_symlink(".", folder.path("loop"));

    const BatchInputs inputs = list_batch({folder.path()}, {}, folder.path("items.csv"));
    EXPECT_EQ(inputs.files, (std::vector{folder.path("B.KP"), folder.path("a/deep/c.soi"),
                                         folder.path("b.pb"), folder.path("d.pb.gz")}));
    EXPECT_EQ(inputs.skipped, (std::vector{folder.path("loop"), folder.path("model.lp"),
                                           folder.path("notes.txt")}));
}

TEST_F(ListBatch, TakesNamedFilesOnceWhateverTheirExtension) {
    EXPECT_EQ(list_batch({"z.txt", "a//x.pb", "a/x.pb", "z.txt"}).files,
              (std::vector<std::string>{"a//x.pb", "z.txt"}));
}

TEST_F(ListBatch, RefusesABatchWithoutFiles) {
    folder.write("notes.txt", "x");
    EXPECT_THROW((void)list_batch({}), InputError);
    EXPECT_THROW((void)list_batch({folder.path()}), InputError);
}

TEST_F(ListBatch, ShardsDealOutTheSortedNamesWhateverTheirOrder) {
    const std::vector<std::vector<std::string>> expected{{"a", "d"}, {"b", "e"}, {"c"}};
    std::vector<std::filesystem::path> paths{"a", "b", "c", "d", "e"};
    do {
        for (std::size_t index = 1; index <= 3; ++index) {
            ASSERT_EQ(list_batch(paths, {index, 3}).files, expected[index - 1]);
        }
    } while (std::next_permutation(paths.begin(), paths.end()));
    EXPECT_TRUE(list_batch(paths, {6, 6}).files.empty());
}

}  // namespace
}  // namespace fairknap::test
