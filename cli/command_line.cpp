#include "cli/command_line.hpp"

#include <fairknap/errors.hpp>
#include <fairknap/options.hpp>
#include <fairknap/version.hpp>

#include "cli/console.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <memory>
#include <utility>

namespace fairknap::cli {
namespace {

constexpr std::size_t help_column = 26;

/// Shows an option as "--budget AMOUNT", without the parser's notes on types and counts.
class HelpFormatter : public CLI::Formatter {
public:
    std::string make_option_opts(const CLI::Option* option) const override {
        const std::string value = option->get_type_name();
        return value.empty() ? value : ' ' + value;
    }
};

std::string examples_text(const std::vector<std::string>& examples) {
    std::string text = examples.size() == 1 ? "Example:" : "Examples:";
    for (const std::string& example : examples) {
        text.append("\n  ").append(example);
    }
    return text;
}

std::string overview(std::span<const Command> commands) {
    std::string text =
        "Chooses the best affordable set of items for many voters, exactly.\n"
        "Usage: fairknap COMMAND [OPTIONS]\n\nCommands:\n";
    for (const Command& command : commands) {
        std::string name = command.name;
        name.resize(12, ' ');
        text.append("  ").append(name).append(command.summary).append("\n");
    }
    return text +
           "\nOptions:\n"
           "  -h,--help   Print this help; after a command, print that command's\n"
           "  --version   Print the version and the instruction set in use\n\n" +
           examples_text({"fairknap solve election.pb --rule fair"}) + '\n';
}

const Command& find_command(std::span<const Command> commands, const std::string& name) {
    const auto found = std::ranges::find(commands, name, &Command::name);
    if (found == commands.end()) {
        std::string names;
        for (const Command& command : commands) {
            names.append(names.empty() ? "" : ", ").append(command.name);
        }
        throw OptionError("'" + name + "' is not a command; the commands are " + names);
    }
    return *found;
}

CLI::Option* declare(CLI::App& parser, const Option& option) {
    const bool positional = !option.name.starts_with('-');
    if (!positional && option.value.empty()) {
        return parser.add_flag(option.name)->disable_flag_override();
    }
    CLI::Option* declared = parser.add_option(option.name)->type_name(option.value);
    if (option.many) {
        declared->expected(1, -1)->allow_extra_args();
    }
    return positional ? declared : declared->take_all();
}

ExitStatus parse_and_run(const Command& command, std::span<const std::string> words) {
    CLI::App parser(command.summary, "fairknap " + command.name);
    parser.formatter(std::make_shared<HelpFormatter>());
    parser.get_formatter()->column_width(help_column);
    parser.footer(examples_text(command.examples));

    std::vector<std::pair<std::string, const CLI::Option*>> declared;
    for (const OptionGroup& group : command.groups) {
        for (const Option& option : group.options) {
            declared.emplace_back(option.name.substr(option.name.rfind(',') + 1),
                                  declare(parser, option)
                                      ->description(option.help)
                                      ->required(option.required)
                                      ->group(group.title));
        }
    }

    try {
        std::vector<std::string> reversed(words.rbegin(), words.rend());
        parser.parse(reversed);
    } catch (const CLI::CallForHelp&) {
        print(parser.help());
        return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
        throw OptionError(std::string(error.what()) + "; see fairknap " + command.name + " --help");
    }

    Arguments::Values values;
    for (const auto& [name, option] : declared) {
        if (option->count() > 0) {
            values.emplace(name, option->results());
        }
    }
    return command.run(Arguments(std::move(values)));
}

}  // namespace

ExitStatus run_command_line(std::span<const Command> commands, std::span<const std::string> words) {
    if (words.empty()) {
        print_to_stderr(overview(commands));
        return ExitStatus::usage;
    }
    const std::string& first = words.front();
    if (first == "--version" || first == "-V") {
        print("fairknap " + std::string(version()) + " (" +
              std::string(to_string(instruction_set())) + ")\n");
        return ExitStatus::success;
    }
    if (first == "help" && words.size() > 1) {
        return parse_and_run(find_command(commands, words[1]), std::vector<std::string>{"--help"});
    }
    if (first == "--help" || first == "-h" || first == "help") {
        print(overview(commands));
        return ExitStatus::success;
    }
    return parse_and_run(find_command(commands, first), words.subspan(1));
}

}  // namespace fairknap::cli
