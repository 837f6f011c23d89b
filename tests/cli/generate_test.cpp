#include "tests/cli/command_test.hpp"

namespace fairknap::test {
namespace {

using Generating = CommandTest;

TEST_F(Generating, WritesFormatsThatReadBackWithTheirStructure) {
    for (const std::string file : {"line.pb", "line.csv", "line.json"}) {
        ASSERT_EQ(fairknap("generate single-peaked --voters 40 --items 12 -o " + file).status, 0);
        const std::string json = fairknap("inspect --json " + file).out;
        for (const char* part :
             {R"("items": 12,)", R"("voters": 40,)", R"("single_peaked": true, "item_axis": [")",
              R"("single_crossing": false, "voter_order": null)"}) {
            EXPECT_TRUE(mentions(json, part)) << file;
        }
    }
    EXPECT_TRUE(mentions(fairknap("inspect line.pb").out, "yes, along the items"));
}

TEST_F(Generating, StatesAReductionsQuestionInTheFile) {
    EXPECT_TRUE(mentions(fairknap("generate dominating-set --answer no").out, "target_value;40"));
    ASSERT_EQ(fairknap("generate dominating-set --answer no >graph.pb").status, 0);
    EXPECT_TRUE(mentions(fairknap("solve graph.pb --rule diverse --at-least 40 --json").out,
                         R"("answer": false)"));
}

TEST_F(Generating, RejectsBadUsage) {
    for (const std::string arguments :
         {"town", "city --voters 0", "city --colors 3", "clique --answer maybe", "city -o city.lp",
          "city -o city.pb.gz"}) {
        const Finished run = fairknap("generate " + arguments);
        EXPECT_EQ(run.status, 2) << arguments;
        EXPECT_EQ(run.out, "") << arguments;
    }
}

}  // namespace
}  // namespace fairknap::test
