#include <fairknap/errors.hpp>

#include "cli/command.hpp"

namespace fairknap::cli {

Command inspect_command() {
    return {.name = "inspect",
            .summary = "Describe an election's size and structure",
            .run = [](const Arguments&) -> ExitStatus { throw Refusal("not built yet"); }};
}

}  // namespace fairknap::cli
