#include <fairknap/errors.hpp>
#include <fairknap/io.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <fmt/core.h>

#include <filesystem>

namespace fairknap::cli {
namespace {

Format export_format(const Arguments& arguments, const std::filesystem::path& output) {
    if (output.extension() == ".gz") {
        throw OptionError("export does not pack its output; use --to and a pipe to gzip");
    }
    const auto named = arguments.text("--to");
    const Format format = named ? parse_format(*named) : format_of(output);
    const bool tabs = named ? *named == "tsv" : output.extension() == ".tsv";
    if (format == Format::automatic || format == Format::preflib || format == Format::kplib ||
        tabs) {
        throw OptionError(
            "export needs --to pabulib, csv, json, lp or mps, or an --output that "
            "ends in .pb, .csv, .json, .lp or .mps");
    }
    return format;
}

/// An election is written as it is, so an option that would be lost is an error.
void reject_program_options(const Arguments& arguments) {
    for (const std::string_view name : {"--rule", "--utility", "--scores", "--seats", "--include",
                                        "--exclude", "--apply-threshold"}) {
        if (arguments.has(name)) {
            throw OptionError(fmt::format("{} applies only when exporting lp or mps", name));
        }
    }
}

ExitStatus run_export(const Arguments& arguments) {
    const std::filesystem::path output = arguments.text("--output").value_or("-");
    const Format format = export_format(arguments, output);
    const bool program = format == Format::lp || format == Format::mps;
    if (!program) {
        reject_program_options(arguments);
    }
    std::error_code missing;
    if (std::filesystem::equivalent(output, arguments.text("FILE").value_or(""), missing)) {
        throw OptionError("--output is the input file, whose other columns would be lost");
    }
    const Rule rule = rule_from(arguments);
    const Options options = options_from(arguments);
    const Election election = read_input(arguments).election;
    print_warnings(election.warnings());
    write_output(output, [&](std::ostream& out) {
        print_warnings(program ? write_mip(election, out, format, rule, options)
                               : write(election, out, format, {.budget = options.budget}));
    });
    return ExitStatus::success;
}

}  // namespace

Command export_command() {
    return {
        .name = "export",
        .summary = "Write an election in another format, or its MIP",
        .examples = {"fairknap export election.pb --output election.csv",
                     "fairknap export election.pb --rule diverse --to lp"},
        .groups =
            {{.options = {file_argument(),
                          {"-o,--output", "FILE", "Where to write; standard output by default"},
                          {"--to", "NAME",
                           "pabulib, csv, json, lp or mps; by default from the output's extension"},
                          rule_option()}},
             valuation_options(),
             constraint_options(),
             reading_options()},
        .run = run_export};
}

}  // namespace fairknap::cli
