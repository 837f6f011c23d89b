#include "batch/result_line.hpp"

#include <gtest/gtest.h>

namespace fairknap::test {
namespace {

BatchTask task_in(ResultFormat format) {
    return {.file = "=a.pb", .format = format, .stamp = batch::stamp_text({1, 2, 3})};
}

std::string without_key(const std::string& line) {
    return line.substr(0, line.rfind(','));
}

TEST(ResultLine, CsvHasACellForEachColumn) {
    Solution solution{{.rule = Rule::ib,
                       .selected = {"@x", "y,z"},
                       .cost = Decimal(15, 1),
                       .budget = 2,
                       .decimal_value = 7,
                       .exact_value = "7",
                       .warnings = {"one", "two"}}};
    solution.stopped_by = StopReason::time_limit;
    solution.decimal_bound = 8;
    solution.gap = 0.125;
    solution.answer = true;
    solution.ties = {{"a", "b"}, {"c"}};
    solution.algorithm = "greedy";
    solution.nodes = 4;
    const BatchTask task = task_in(ResultFormat::csv);
    EXPECT_EQ(without_key(batch::solution_line(task, solution, 0.5)),
              R"(1,"'=a.pb",ib,approval,feasible,time-limit,"'@x,y\,z",1.5,2,7,"7",8,0.125,true,)"
              R"("a,b | c",false,greedy,4,0.500000,0.000000,"one | two",)");
    EXPECT_EQ(without_key(batch::error_line(task, Rule::fair, "-bad")),
              R"(1,"'=a.pb",fair,,error,,,,,,,,,,,,,,,,,"'-bad")");
}

TEST(ResultLine, ReadsBackWhyWorkEnded) {
    using batch::Ending;
    const std::vector<std::pair<StopReason, Ending>> cases{
        {StopReason::none, Ending::finished},      {StopReason::answer, Ending::finished},
        {StopReason::time_limit, Ending::limit},   {StopReason::memory_limit, Ending::limit},
        {StopReason::gap, Ending::limit},          {StopReason::approximation, Ending::limit},
        {StopReason::interrupt, Ending::interrupt}};
    for (const ResultFormat format : {ResultFormat::jsonl, ResultFormat::csv}) {
        for (const auto& [reason, ending] : cases) {
            Solution solution;
            solution.stopped_by = reason;
            std::string line = batch::solution_line(task_in(format), solution, 0);
            line.pop_back();
            const batch::ParsedLine parsed = batch::parse_line(line, format);
            EXPECT_EQ(parsed.kind, batch::LineKind::result) << line;
            EXPECT_EQ(parsed.record.ending, ending) << line;
            EXPECT_EQ(batch::stamp_text(parsed.record.key.stamp), task_in(format).stamp);
        }
    }
}

}  // namespace
}  // namespace fairknap::test
