#include <fairknap/results.hpp>
#include <fairknap/solve.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/selection_text.hpp"
#include "cli/shared_options.hpp"

namespace fairknap::cli {
namespace {

std::string evaluation_text(const Input& input, const Evaluation& evaluation,
                            const Options& options) {
    Table facts = value_facts(evaluation);
    facts.add_row({"feasible", evaluation.feasible ? "yes" : "no, the set is over the budget"});
    return selection_text(input, evaluation, options) + facts.text();
}

ExitStatus run_evaluate(const Arguments& arguments) {
    const Rule rule = rule_from(arguments);
    const Options options = options_from(arguments);
    const Input input = read_input(arguments);
    const Evaluation evaluation =
        evaluate(input.election, arguments.list("--select"), rule, options);
    print(arguments.has("--json") ? to_json(evaluation, input.source) + '\n'
                                  : evaluation_text(input, evaluation, options));
    print_warnings(evaluation.warnings);
    return ExitStatus::success;
}

}  // namespace

Command evaluate_command() {
    const Option select{.name = "--select",
                        .value = "IDS",
                        .help = "The set's ids, separated by commas; \"\" is the empty set",
                        .required = true};
    return {.name = "evaluate",
            .summary = "Give the cost, feasibility and value of a set",
            .examples = {"fairknap evaluate election.pb --select 3,7 --rule fair --exact"},
            .groups = {{.options = {file_argument(), select, rule_option(), json_option(),
                                    exact_option()}},
                       valuation_options(),
                       reading_options()},
            .run = run_evaluate};
}

}  // namespace fairknap::cli
