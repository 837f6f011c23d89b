#include "cli/shared_options.hpp"

#include <fairknap/limits.hpp>

#include <chrono>
#include <utility>

namespace fairknap::cli {
namespace {

constexpr unsigned most_threads = 4096;

/// The names, in lines that fit beside the help's column of options.
std::string algorithm_help() {
    constexpr std::size_t line_width = 70;
    std::string help;
    std::size_t line_start = 0;
    for (const std::string& name : algorithm_names()) {
        if (help.empty()) {
            help = name + " (default)";
        } else if (help.size() - line_start + name.size() < line_width) {
            help.append(", ").append(name);
        } else {
            line_start = help.size();
            help.append(",\n").append(name);
        }
    }
    return help;
}

void read_question(const Arguments& arguments, Options& options) {
    if (const auto name = arguments.text("--utility")) {
        options.utility = parse_utility_model(*name);
    }
    options.scores = arguments.decimals("--scores");
    options.budget = arguments.decimal("--budget");
    options.seats = arguments.whole("--seats");
    options.include = arguments.list("--include");
    options.exclude = arguments.list("--exclude");
    options.apply_threshold = arguments.has("--apply-threshold");
    options.at_least = arguments.text("--at-least");
    options.exact = arguments.has("--exact");
}

void read_search(const Arguments& arguments, Options& options) {
    options.algorithm = arguments.text("--algorithm").value_or(options.algorithm);
    if (const auto name = arguments.text("--ties")) {
        options.ties = parse_ties(*name);
    }
    options.max_ties = arguments.whole("--max-ties").value_or(options.max_ties);
    options.start = arguments.list("--start");
}

void read_resources(const Arguments& arguments, Options& options) {
    const auto threads = arguments.whole("--threads", most_threads).value_or(0);
    options.threads = threads == 0 ? usable_threads() : static_cast<unsigned>(threads);
    options.time_limit = arguments.real("--time-limit");
    options.memory_limit = arguments.bytes("--memory-limit").value_or(0);
    options.gap = arguments.real("--gap").value_or(0);
}

}  // namespace

Option file_argument() {
    return {.name = "FILE", .help = "The election; - reads standard input", .required = true};
}

Option rule_option() {
    return {"--rule", "RULE", "fair (default), diverse, ib or pav"};
}

Option json_option() {
    return {"--json", "", "Print JSON instead of a table"};
}

Option exact_option() {
    return {"--exact", "", "Add the value in full, as an integer or a fraction"};
}

Option verbose_option() {
    return {"-v,--verbose", "", "Report progress in plain lines on standard error"};
}

OptionGroup valuation_options() {
    return {"Utilities and budget",
            {{"--utility", "MODEL",
              "approval, points, rank, borda or cost; the default suits the ballots"},
             {"--scores", "LIST", "The utility of each place on a ballot, such as 5,3,1"},
             {"--budget", "AMOUNT", "Replace the file's budget"},
             {"--seats", "K", "Choose exactly K items, whatever they cost"}}};
}

OptionGroup constraint_options() {
    return {"Constraints",
            {{"--include", "IDS", "Items that must be chosen, separated by commas"},
             {"--exclude", "IDS", "Items that must not be chosen"},
             {"--apply-threshold", "", "Exclude the items under the file's score threshold"}}};
}

OptionGroup search_options() {
    return {"Search",
            {{"--algorithm", "NAME", algorithm_help()},
             {"--at-least", "VALUE", "Decide whether a set reaches VALUE (fair: the Nash product)"},
             {"--ties", "WHICH", "one optimum (default), the cheapest, or all"},
             {"--max-ties", "N", "List at most N tied sets (default 1000)"},
             {"--start", "IDS", "Start from this affordable set, such as an earlier result"}}};
}

OptionGroup resource_options() {
    return {"Resources",
            {{"--threads", "N", "The default is every usable core"},
             {"--time-limit", "SECONDS", "Stop a solve then, with its best set and a true bound"},
             {"--memory-limit", "SIZE", "For a solve's tables and trees, such as 512M or 4G"},
             {"--gap", "RELATIVE", "Stop once (bound - value) / bound is at most this"}}};
}

OptionGroup reading_options() {
    return {"Reading",
            {{"--format", "NAME", "pabulib, preflib, kplib, csv or json; detected by default"},
             {"--encoding", "NAME", "Such as windows-1250; detected by default"},
             {"--decimal-mark", "MARK", ". or , for files in which 1,500 could mean either number"},
             {"--decimals", "N", "Round utilities, and overlong amounts, to N decimal places"},
             {"--items", "FILE", "The items and costs for a table of voter, item and utility"}}};
}

Rule rule_from(const Arguments& arguments) {
    return parse_rule(arguments.text("--rule").value_or("fair"));
}

Options options_from(const Arguments& arguments) {
    Options options;
    read_question(arguments, options);
    read_search(arguments, options);
    read_resources(arguments, options);
    // Asked now, so that a misspelt FAIRKNAP_SIMD is reported before any work.
    options.simd = instruction_set();
    validate(options);
    return options;
}

ReadOptions read_options_from(const Arguments& arguments) {
    ReadOptions options;
    if (const auto name = arguments.text("--format")) {
        options.format = parse_format(*name);
    }
    options.encoding = arguments.text("--encoding").value_or("");
    if (const auto mark = arguments.text("--decimal-mark")) {
        if (*mark != "." && *mark != ",") {
            reject_value("--decimal-mark", "'.' or ','", *mark);
        }
        options.decimal_mark = mark->front();
    }
    if (const auto places = arguments.whole("--decimals", limits::max_decimal_places)) {
        options.decimals = static_cast<int>(*places);
    }
    options.items_file = arguments.text("--items").value_or("");
    return options;
}

Input read_input(const Arguments& arguments) {
    const std::string file = arguments.text("FILE").value_or("-");
    const auto started = std::chrono::steady_clock::now();
    Election election = read(file, read_options_from(arguments));
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
    return {std::move(election), {.file = file, .read_seconds = taken.count()}};
}

std::optional<ProcessThreads> allow_threads(const Options& options) {
    // Starting oneTBB takes longer than most solves, so it is left alone when it can be.
    if (options.threads <= usable_threads()) {
        return std::nullopt;
    }
    return std::optional<ProcessThreads>(std::in_place, options.threads);
}

}  // namespace fairknap::cli
