#pragma once

#include "cli/command.hpp"

#include <stop_token>

namespace fairknap::cli {

/// Makes SIGINT and SIGTERM end the program at once with status 130, and a file size limit show
/// as a write error.
void handle_signals();

/// From now on a signal requests a stop on the returned token instead, so that the best set can
/// be printed. Another signal, a second or more later, still ends the program.
[[nodiscard]] std::stop_token stop_on_signal();

/// `interrupted` if a signal has come, else `otherwise`.
[[nodiscard]] ExitStatus status_after_signals(ExitStatus otherwise = ExitStatus::success);

}  // namespace fairknap::cli
