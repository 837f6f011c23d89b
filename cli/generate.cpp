#include <fairknap/errors.hpp>

#include "cli/command.hpp"

namespace fairknap::cli {

Command generate_command() {
    return {.name = "generate",
            .summary = "Write a synthetic election",
            .run = [](const Arguments&) -> ExitStatus { throw Refusal("not built yet"); }};
}

}  // namespace fairknap::cli
