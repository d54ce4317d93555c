#include "suite/cli/manual.hpp"

#include "base/text.hpp"
#include "reference/api.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil {
namespace {

constexpr std::string_view kManualEnding = R"(.SH EXIT STATUS
.TP
0
Nothing unexpected.
.TP
1
A failure, a crash, a time-out, a difference from the baseline, or an incomplete run.
.TP
2
Bad usage or input.
.TP
3
An API or a device is unusable, nothing was tested, or the results could not be written.
.SH SEE ALSO
The whole manual is installed in share/doc/stencil\-cts.
)";

constexpr std::string_view kCompletion = R"sh(_stencil_cts() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} choices=
    if ((COMP_CWORD == 1)); then
        choices='{commands} --help --version'
    elif [[ $word == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{flags}        esac
    else
        case $previous in
{values}        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}}
complete -o default -F _stencil_cts stencil-cts
)sh";

std::vector<const CLI::App*> commandsOf(const CLI::App& program) {
    return program.get_subcommands([](const CLI::App* each) { return !each->get_group().empty(); });
}

/// As text for roff, in which a dot or an apostrophe at the start of a line is a request.
std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char c : text) {
        if (c == '-' || c == '\\') {
            escaped += c == '-' ? "\\-" : "\\e";
        } else {
            escaped += c == '\n' ? ' ' : c;
        }
    }
    return escaped;
}

/// The words that a flag's value can be, if they are fixed.
std::string choicesOf(const CLI::Option& flag) {
    if (flag.get_name() == "--api") {
        return fmt::format("{}", fmt::join(namesOf(Api{}), " "));
    }
    // In a value's description, such as "INDEX|NAME|all", capitals stand for what the user chooses.
    const std::string description = flag.get_type_name();
    std::vector<std::string_view> words = split(description, '|');
    std::erase_if(words,
                  [](std::string_view word) { return word.empty() || lowerCase(word) != word; });
    return fmt::format("{}", fmt::join(words, " "));
}

} // namespace

std::string manualPageOf(const CLI::App& program) {
    std::string page = fmt::format(".TH STENCIL\\-CTS 1 \"\" \"stencil-cts {}\"\n"
                                   ".SH NAME\nstencil\\-cts \\- stencil conformance suite\n"
                                   ".SH SYNOPSIS\n.B stencil\\-cts\n.I COMMAND\n[\\fIFLAGS\\fR]\n"
                                   ".SH DESCRIPTION\n{}\n.SH COMMANDS\n",
                                   STENCIL_VERSION, roff(program.get_description()));
    for (const CLI::App* command : commandsOf(program)) {
        page += fmt::format(".SS {}\n{}.\n", command->get_name(), roff(command->get_description()));
        for (const CLI::Option* flag : command->get_options()) {
            if (flag != command->get_help_ptr()) {
                const bool takesValue = flag->nonpositional() && flag->get_expected_min() > 0;
                page += fmt::format(
                    ".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(flag->get_name(false, true)),
                    takesValue ? roff(flag->get_type_name()) : "", roff(flag->get_description()));
            }
        }
        if (!command->get_footer().empty()) {
            page += fmt::format(".PP\n{}\n", roff(command->get_footer()));
        }
    }
    return page.append(kManualEnding);
}

std::string bashCompletionOf(const CLI::App& program) {
    std::vector<std::string> commands;
    std::string flags;
    std::map<std::string, std::string> choicesByFlag;
    for (const CLI::App* command : commandsOf(program)) {
        commands.push_back(command->get_name());
        std::vector<std::string> names;
        for (const CLI::Option* flag :
             command->get_options([](const CLI::Option* each) { return each->nonpositional(); })) {
            names.push_back(flag->get_name());
            choicesByFlag[flag->get_name()] = choicesOf(*flag);
        }
        flags += fmt::format("        {}) choices='{}' ;;\n", command->get_name(),
                             fmt::join(names, " "));
    }
    std::string values;
    for (const auto& [flag, choices] : choicesByFlag) {
        values +=
            choices.empty() ? "" : fmt::format("        {}) choices='{}' ;;\n", flag, choices);
    }
    return fmt::format(kCompletion,
                       fmt::arg("commands", fmt::format("{}", fmt::join(commands, " "))),
                       fmt::arg("flags", flags), fmt::arg("values", values));
}

} // namespace stencil
