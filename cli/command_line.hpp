#pragma once

#include "cli/command.hpp"

#include <span>
#include <string>

namespace fairknap::cli {

/// Runs the command that the words after the program's name ask for, or prints the help or the
/// version. Bad usage throws `OptionError`.
ExitStatus run_command_line(std::span<const Command> commands, std::span<const std::string> words);

}  // namespace fairknap::cli
