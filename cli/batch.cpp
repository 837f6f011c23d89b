#include <fairknap/batch.hpp>
#include <fairknap/errors.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"
#include "cli/shared_options.hpp"
#include "cli/status_line.hpp"
#include "cli/table.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <iterator>
#include <sstream>

namespace fairknap::cli {
namespace {

/// One path a line, or separated by zero bytes as `find -print0` writes them.
void append_listed_paths(std::vector<std::filesystem::path>& paths) {
    const std::string list(std::istreambuf_iterator<char>(std::cin), {});
    const char separator = list.find('\0') == std::string::npos ? '\n' : '\0';
    std::istringstream entries(list);
    for (std::string path; std::getline(entries, path, separator);) {
        if (separator == '\n' && path.ends_with('\r')) {
            path.pop_back();
        }
        if (!path.empty()) {
            paths.emplace_back(path);
        }
    }
}

std::vector<std::filesystem::path> paths_from(const Arguments& arguments) {
    std::vector<std::string> words = arguments.all("PATH");
    if (words.empty()) {
        if (isatty(STDIN_FILENO) == 1) {
            throw OptionError("PATH is required; see fairknap batch --help");
        }
        words.emplace_back("-");
    }
    std::vector<std::filesystem::path> paths;
    for (const std::string& word : words) {
        if (word == "-") {
            append_listed_paths(paths);
        } else {
            paths.emplace_back(word);
        }
    }
    return paths;
}

Shard shard_from(const Arguments& arguments) {
    const std::string text = arguments.text("--shard").value_or("1/1");
    const std::size_t slash = text.find('/');
    const auto index = parse_whole(text.substr(0, slash));
    const auto count = parse_whole(text.substr(slash + 1));
    if (slash == std::string::npos || !index || !count) {
        reject_value("--shard", "I/N, such as 3/8", text);
    }
    return {.index = *index, .count = *count};
}

ExistingOutput existing_output_from(const Arguments& arguments) {
    if (arguments.has("--resume") && arguments.has("--overwrite")) {
        throw OptionError("--resume and --overwrite contradict each other");
    }
    if (arguments.has("--resume")) {
        return ExistingOutput::resume;
    }
    return arguments.has("--overwrite") ? ExistingOutput::overwrite : ExistingOutput::refuse;
}

BatchOptions batch_options_from(const Arguments& arguments) {
    BatchOptions options{
        .solve = options_from(arguments),
        .read = read_options_from(arguments),
        .format = arguments.has("--csv") ? ResultFormat::csv : ResultFormat::automatic,
        .existing = existing_output_from(arguments)};
    if (arguments.has("--rule")) {
        options.rules.clear();
        for (const std::string& name : arguments.list("--rule")) {
            options.rules.push_back(parse_rule(name));
        }
    }
    return options;
}

std::string batch_progress_text(const BatchCounts& counts, std::size_t total,
                                const StatusLine& status) {
    constexpr std::size_t bar_width = 12;
    std::string text;
    if (status.redrawn()) {
        const std::string filled(counts.done() * bar_width / total, '#');
        text = fmt::format("[{:.<{}}] ", filled, bar_width);
    }
    text += fmt::format("{}/{}  {}", counts.done(), total, duration_text(status.seconds()));
    // Reused results took no time, so they say nothing about the pace.
    if (const std::size_t solved = counts.done() - counts.reused; solved > 0) {
        const double each = status.seconds() / static_cast<double>(solved);
        text += fmt::format(", about {} left",
                            duration_text(each * static_cast<double>(total - counts.done())));
    }
    return text + fmt::format("  {} unproven, {} failed", counts.unproven, counts.failed);
}

std::string batch_summary_text(const BatchCounts& counts, std::size_t total, double seconds) {
    std::string text = fmt::format("{} proven, {} unproven, {} failed in {}", counts.proven,
                                   counts.unproven, counts.failed, duration_text(seconds));
    if (counts.reused > 0) {
        text += fmt::format("; {} kept from an earlier run", counts.reused);
    }
    if (status_after_signals() == ExitStatus::interrupted) {
        text += fmt::format("; interrupted with {} not begun, continue with --resume",
                            total - counts.done());
    }
    return text;
}

ExitStatus run_batch_command(const Arguments& arguments) {
    BatchOptions options = batch_options_from(arguments);
    const Shard shard = shard_from(arguments);
    const BatchInputs inputs = list_batch(paths_from(arguments), shard, options.read.items_file);
    if (!inputs.skipped.empty()) {
        print_warnings({fmt::format("skipped {} without an election's extension, such as {}",
                                    counted(inputs.skipped.size(), "file"), inputs.skipped[0])});
    }

    const std::string output = arguments.text("--output").value_or("-");
    const std::size_t total = inputs.files.size() * options.rules.size();
    StatusLine status(arguments.has("--verbose"));
    const bool results_share_terminal = output == "-" && isatty(STDOUT_FILENO) == 1;
    if (status.shown() && !(status.redrawn() && results_share_terminal)) {
        options.progress = [&](const BatchCounts& counts) {
            status.update(batch_progress_text(counts, total, status));
        };
    }
    options.on_error = [&](const std::string& message) {
        status.erase();
        print_error(message);
    };

    const auto threads = allow_threads(options.solve);
    options.solve.stop = stop_on_signal();
    const BatchCounts counts = run_batch(inputs.files, output, options);
    status.erase();
    print_note(batch_summary_text(counts, total, status.seconds()));
    return status_after_signals(counts.failed > 0 ? ExitStatus::failure : ExitStatus::success);
}

}  // namespace

Command batch_command() {
    const OptionGroup own{
        .options = {{.name = "PATH",
                     .help = "Files and folders; - reads a list of them from standard input",
                     .many = true},
                    {.name = "-o,--output",
                     .value = "FILE",
                     .help = "JSON Lines, or CSV if named *.csv; - is standard output",
                     .required = true},
                    {"--rule", "RULES", "Any of fair (default), diverse, ib and pav, with commas"},
                    {"--resume", "", "Keep the output's current results and solve the rest"},
                    {"--overwrite", "", "Replace the output"},
                    {"--shard", "I/N", "Solve only part I of N, counted from 1"},
                    {"--csv", "", "Write CSV, whatever the output's name"},
                    exact_option(),
                    verbose_option()}};
    return {.name = "batch",
            .summary = "Solve many files into one resumable result file",
            .examples = {"fairknap batch elections/ --rule fair,ib --output results.jsonl --resume",
                         "find . -name '*.pb' | fairknap batch - --shard 3/8 --output part-3.csv"},
            .groups = {own, valuation_options(), constraint_options(), search_options(),
                       resource_options(), reading_options()},
            .run = run_batch_command};
}

}  // namespace fairknap::cli
