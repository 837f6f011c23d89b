#include <fairknap/errors.hpp>

#include "cli/command.hpp"

namespace fairknap::cli {

Command compare_command() {
    return {.name = "compare",
            .summary = "Put the rules side by side",
            .run = [](const Arguments&) -> ExitStatus { throw Refusal("not built yet"); }};
}

}  // namespace fairknap::cli
