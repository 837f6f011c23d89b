#include <fairknap/results.hpp>

#include "io/results/safe_text.hpp"

#include <gtest/gtest.h>

#include <array>

namespace fairknap::test {
namespace {

TEST(SafeText, UsersTextStaysText) {
    struct Forms {
        std::string_view text;
        std::string_view terminal;
        std::string_view json;
        std::string_view csv;
    };
    const std::array<Forms, 11> cases{{
        {"", "", R"("")", ""},
        {"Łódź 公园 🌳", "Łódź 公园 🌳", "\"Łódź 公园 🌳\"", "\"Łódź 公园 🌳\""},
        {R"(a"b\c)", R"(a"b\c)", R"("a\"b\\c")", R"("a""b\c")"},
        {"a\r\nb", "a  b", R"("a\u000d\u000ab")", R"("a  b")"},
        {"\x1b[2J\x7f", R"(\x1b[2J\x7f)", R"("\u001b[2J\u007f")", R"("\x1b[2J\x7f")"},
        {"\xc2\x9b\xe2\x81\xa9", R"(\u009b\u2069)", R"("\u009b\u2069")", R"("\u009b\u2069")"},
        {"\xe9!\xe2\x80", R"(\xe9!\xe2\x80)", R"("\ufffd!\ufffd\ufffd")", R"("\xe9!\xe2\x80")"},
        {"\xed\xa0\x80", R"(\xed\xa0\x80)", R"("\ufffd\ufffd\ufffd")", R"("\xed\xa0\x80")"},
        {"=1+1", "=1+1", R"("=1+1")", R"("'=1+1")"},
        {"\t@x", " @x", R"("\u0009@x")", R"(" '@x")"},
        {"a-b;+c", "a-b;+c", R"("a-b;+c")", R"("a-b;'+c")"},
    }};
    for (const Forms& forms : cases) {
        EXPECT_EQ(printable(forms.text), forms.terminal);
        EXPECT_EQ(results::json_string(forms.text), forms.json);
        EXPECT_EQ(results::csv_text(forms.text), forms.csv);
    }
}

TEST(JsonResult, HasTheDocumentedFields) {
    Solution solution{{.selected = {"3", "7"},
                       .cost = 81500,
                       .budget = Decimal::parse("102533.36"),
                       .value = 412.733190541}};
    solution.status = Status::optimal;
    solution.bound = solution.value;
    solution.algorithm = "branch-and-bound";
    solution.nodes = 5;
    solution.solve_seconds = 0.0011;
    EXPECT_EQ(to_json(solution, {"riverside.pb", 0.0004}),
              R"({"format": 1, "file": "riverside.pb", "rule": "fair", "utility": "approval", )"
              R"("status": "optimal", "selected": ["3", "7"], "cost": 81500, "budget": 102533.36, )"
              R"("value": 412.733190541, "bound": 412.733190541, "gap": 0, )"
              R"("algorithm": "branch-and-bound", "nodes": 5, )"
              R"("seconds": {"read": 0.000400, "solve": 0.001100}, "warnings": []})");
}

TEST(JsonResult, KeepsEveryDigitAndAddsWhatWasAskedFor) {
    Solution solution{
        {.decimal_value = Decimal::parse("900719925474099.325"), .exact_value = "1/3"}};
    solution.decimal_bound = 3'999'999'999'999'999'999;
    solution.stopped_by = StopReason::interrupt;
    solution.at_least = "12";
    solution.ties = {{"a"}, {"b", "c"}};
    const std::string json = to_json(solution);
    for (const char* part :
         {R"("value": 900719925474099.325, "exact_value": "1/3", "bound": 3999999999999999999,)",
          R"("status": "feasible", "stopped_by": "interrupt")",
          R"("at_least": "12", "answer": null)",
          R"("ties": [["a"], ["b", "c"]], "ties_complete": false)"}) {
        EXPECT_NE(json.find(part), std::string::npos) << part << " is not in " << json;
    }
}

}  // namespace
}  // namespace fairknap::test
