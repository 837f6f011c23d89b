#include <fairknap/errors.hpp>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/interrupt.hpp"

#include <array>
#include <exception>
#include <ios>
#include <new>

namespace fairknap::cli {
namespace {

ExitStatus run_program(std::span<char*> program_and_words) {
    try {
        const std::array commands{solve_command(),   batch_command(),   evaluate_command(),
                                  inspect_command(), compare_command(), generate_command(),
                                  export_command()};
        const std::vector<std::string> words(program_and_words.begin() + 1,
                                             program_and_words.end());
        const ExitStatus status = run_command_line(commands, words);
        flush_output();
        return status;
    } catch (const OptionError& error) {
        print_error(error.what());
        return ExitStatus::usage;
    } catch (const std::bad_alloc&) {
        print_error("out of memory");
    } catch (const std::exception& error) {
        print_error(error.what());
    }
    return ExitStatus::failure;
}

}  // namespace
}  // namespace fairknap::cli

int main(int argc, char** argv) {
    std::ios::sync_with_stdio(false);
    fairknap::cli::handle_signals();
    return static_cast<int>(fairknap::cli::run_program({argv, static_cast<std::size_t>(argc)}));
}
