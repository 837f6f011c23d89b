#pragma once

#include "cli/arguments.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace fairknap::cli {

enum class ExitStatus : std::uint8_t { success = 0, failure = 1, usage = 2, interrupted = 130 };

struct Option {
    /// "--budget", "-o,--output", or a positional such as "FILE". `Arguments` knows the option by
    /// the last of its names.
    std::string name{};
    /// What the help calls the value. Empty for a flag and for a positional.
    std::string value{};
    std::string help{};
    bool required = false;
    /// Whether a positional takes any number of words.
    bool many = false;
};

struct OptionGroup {
    std::string title = "Options";
    std::vector<Option> options{};
};

/// A command, described apart from the parsing library, which is slow to compile.
struct Command {
    std::string name{};
    std::string summary{};
    /// Whole command lines, shown under the help.
    std::vector<std::string> examples{};
    std::vector<OptionGroup> groups{};
    /// An `OptionError` thrown from it ends the program with `usage`, any other with `failure`.
    ExitStatus (*run)(const Arguments&) = nullptr;
};

[[nodiscard]] Command solve_command();
[[nodiscard]] Command batch_command();
[[nodiscard]] Command evaluate_command();
[[nodiscard]] Command inspect_command();
[[nodiscard]] Command compare_command();
[[nodiscard]] Command generate_command();
[[nodiscard]] Command export_command();

}  // namespace fairknap::cli
