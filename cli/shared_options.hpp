#pragma once

#include <fairknap/election.hpp>
#include <fairknap/io.hpp>
#include <fairknap/options.hpp>
#include <fairknap/resources.hpp>
#include <fairknap/results.hpp>

#include "cli/command.hpp"

#include <optional>

namespace fairknap::cli {

[[nodiscard]] Option file_argument();
[[nodiscard]] Option rule_option();
[[nodiscard]] Option json_option();
[[nodiscard]] Option exact_option();
[[nodiscard]] Option verbose_option();

/// --utility, --scores, --budget and --seats.
[[nodiscard]] OptionGroup valuation_options();
/// --include, --exclude and --apply-threshold.
[[nodiscard]] OptionGroup constraint_options();
/// --algorithm, --at-least, --ties, --max-ties and --start.
[[nodiscard]] OptionGroup search_options();
/// --threads, --time-limit, --memory-limit and --gap.
[[nodiscard]] OptionGroup resource_options();
/// --format, --encoding, --decimal-mark, --decimals and --items.
[[nodiscard]] OptionGroup reading_options();

[[nodiscard]] Rule rule_from(const Arguments& arguments);
/// Validated options from whichever of the groups the command has. `threads` is never 0.
[[nodiscard]] Options options_from(const Arguments& arguments);
[[nodiscard]] ReadOptions read_options_from(const Arguments& arguments);

struct Input {
    Election election;
    ResultSource source;
};

/// Reads the election that FILE names.
[[nodiscard]] Input read_input(const Arguments& arguments);

/// While it lives, `Options::threads` may exceed the number of cores.
[[nodiscard]] std::optional<ProcessThreads> allow_threads(const Options& options);

}  // namespace fairknap::cli
