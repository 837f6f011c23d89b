#include <fairknap/errors.hpp>
#include <fairknap/generate.hpp>
#include <fairknap/io.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"

namespace fairknap::cli {
namespace {

GenerateOptions generate_options_from(const Arguments& arguments) {
    const auto size = [&](std::string_view name) -> std::optional<std::int64_t> {
        return arguments.whole(name, INT64_MAX);
    };
    GenerateOptions options{.voters = size("--voters"),
                            .items = size("--items"),
                            .budget = size("--budget"),
                            .max_cost = size("--max-cost"),
                            .max_utility = size("--max-utility"),
                            .ballot_size = size("--ballot-size"),
                            .colors = size("--colors")};
    options.seed = arguments.whole("--seed").value_or(options.seed);
    if (const auto answer = arguments.text("--answer")) {
        if (*answer != "yes" && *answer != "no") {
            reject_value("--answer", "yes or no", *answer);
        }
        options.answer = *answer == "yes";
    }
    return options;
}

Format generated_format(const Arguments& arguments, const std::filesystem::path& output) {
    const auto named = arguments.text("--to");
    Format format = named ? parse_format(*named) : format_of(output);
    format = format == Format::automatic ? Format::pabulib : format;
    if (format != Format::pabulib && format != Format::csv && format != Format::json) {
        throw OptionError("generate writes pabulib, csv or json, not " +
                          std::string(to_string(format)));
    }
    if (output.extension() == ".gz") {
        throw OptionError("generate does not compress; pipe its output through gzip");
    }
    return format;
}

ExitStatus run_generate(const Arguments& arguments) {
    const std::filesystem::path output = arguments.text("--output").value_or("-");
    const Format format = generated_format(arguments, output);
    const ElectionFamily family = parse_family(arguments.text("FAMILY").value_or(""));
    const Election election = generate(family, generate_options_from(arguments));
    write_output(output, [&](std::ostream& out) { print_warnings(write(election, out, format)); });
    return ExitStatus::success;
}

}  // namespace

Command generate_command() {
    std::string families;
    for (const std::string& name : family_names()) {
        families += (families.empty() ? "" : ", ") + name;
    }
    const OptionGroup general{
        .options = {{.name = "FAMILY", .help = "One of " + families, .required = true},
                    {"--seed", "N", "Picks the election (default 1)"},
                    {"-o,--output", "FILE", "Where to write (default standard output)"},
                    {"--to", "FORMAT", "pabulib, csv or json (default by extension, or pabulib)"}}};
    const OptionGroup sizes{
        .title = "Sizes, where the family has them",
        .options = {{"--voters", "N", "The number of voters"},
                    {"--items", "N", "The number of items, or of a graph's vertices"},
                    {"--budget", "N", "The budget (default a share of the total cost)"},
                    {"--max-cost", "N", "Costs are drawn from 1 to N"},
                    {"--max-utility", "N", "The highest utility; 1 gives approval ballots"},
                    {"--ballot-size", "N", "About how many items a voter values"},
                    {"--colors", "K", "The size of the clique"},
                    {"--answer", "yes|no", "Whether a reduction's target can be reached"}}};
    return {.name = "generate",
            .summary = "Write a synthetic election",
            .examples = {"fairknap generate city --seed 7 --voters 50000 --items 120 -o city.pb",
                         "fairknap generate example-1 | fairknap solve - --rule fair"},
            .groups = {general, sizes},
            .run = run_generate};
}

}  // namespace fairknap::cli
