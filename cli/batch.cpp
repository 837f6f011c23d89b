#include <fairknap/errors.hpp>

#include "cli/command.hpp"

namespace fairknap::cli {

Command batch_command() {
    return {.name = "batch",
            .summary = "Solve many files into one resumable result file",
            .run = [](const Arguments&) -> ExitStatus { throw Refusal("not built yet"); }};
}

}  // namespace fairknap::cli
