#include <fairknap/errors.hpp>

#include "cli/command.hpp"

namespace fairknap::cli {

Command export_command() {
    return {.name = "export",
            .summary = "Write an election in another format, or its MIP",
            .run = [](const Arguments&) -> ExitStatus { throw Refusal("not built yet"); }};
}

}  // namespace fairknap::cli
