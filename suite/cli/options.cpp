#include "suite/cli/options.hpp"

#include "base/text.hpp"
#include "scene_file/spellings.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <thread>

namespace stencil {
namespace {

template <class Choices>
auto parseName(std::string_view flag, std::string_view text, const Choices& choices) {
    std::vector<std::string_view> names;
    for (const auto choice : choices) {
        if (nameOf(choice) == lowerCase(trimmed(text))) {
            return choice;
        }
        names.push_back(nameOf(choice));
    }
    throw InputError(
        fmt::format("{}: \"{}\" is unknown; {}", flag, oneLine(text, 40), suggestion(text, names)));
}

/// An empty value is most often a variable that a script forgot to set.
void refuseEmpty(std::string_view flag, const std::string& value) {
    if (trimmed(value).empty()) {
        throw InputError(fmt::format("{} needs a value, and was given an empty one", flag));
    }
}

[[noreturn]] void refuseRepeat(std::string_view flag, const std::string& first,
                               const std::string& second) {
    throw InputError(fmt::format(R"({} is given as both "{}" and "{}"; give it once)", flag,
                                 oneLine(first, 60), oneLine(second, 60)));
}

template <class T> T parseNumber(std::string_view flag, const std::string& text, T min, T max) {
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() ||
        !(value >= min && value <= max)) {
        throw InputError(fmt::format("{}: \"{}\" is not a {}number from {} to {}", flag,
                                     oneLine(text, 40), std::is_integral_v<T> ? "whole " : "", min,
                                     max));
    }
    return value;
}

/// Adds groups of flags to one subcommand.
class Flags {
  public:
    Flags(CLI::App& app, Options& options) : app_(app), options_(options) {}

    Flags& selection() {
        Selection& chosen = options_.selection;
        text("--tier", "quick|full|exhaustive", "How deep to test (default quick)",
             [&](const std::string& value) {
                 chosen.tier = parseName("--tier", value, allOf<Tier>());
             });
        many("--filter", "GLOB",
             "Only the cases that match, in GoogleTest's syntax; repeats add up",
             [&](const std::string& value) { chosen.filters.push_back(value); });
        files("--caselist", "FILE", "These cases, in this order; - is standard input",
              chosen.caseLists);
        text("--shard", "I/N", "One of N equal parts, counted from 1",
             [&shard = options_.shard](const std::string& value) { shard = parseShard(value); });
        return many("--sweep-formats", "LIST",
                    "Formats of the sweep: common (default), s8, d16s8, d24s8, d32s8",
                    [&](const std::string& value) {
                        constexpr std::array kFormats{Format::Common, Format::S8, Format::D16S8,
                                                      Format::D24S8, Format::D32S8};
                        for (const std::string_view name : split(value, ',')) {
                            chosen.sweepFormats.push_back(
                                parseName("--sweep-formats", name, kFormats));
                        }
                    });
    }

    Flags& drivers() {
        DeviceChoice& choice = options_.choice;
        many("--api", "LIST",
             fmt::format("Any of {} (default: all that work)", fmt::join(namesOf(Api{}), ",")),
             [&](const std::string& value) {
                 for (const std::string_view name : split(value, ',')) {
                     choice.apis.push_back(parseName("--api", name, allOf<Api>()));
                 }
             });
        app_.add_flag("--validate", choice.options.validate,
                      "Fail a case on any message of the API's validation");
        app_.add_flag("--window", choice.options.window,
                      "OpenGL uses a hidden window instead of EGL");
        return number("--timeout", "SECONDS", "The time limit of one case (default 60)",
                      options_.supervisor.timeoutSeconds, 0.01, 86400.0);
    }

    Flags& devices() {
        DeviceChoice& choice = drivers().options_.choice;
        text("--device", "INDEX|NAME|all",
             "Which device of each API (default: the first that is hardware)",
             [&](const std::string& value) { choice.device = value; });
        many("--expect-device", "REGEX",
             "Stop unless it is found in each device's name, driver and version",
             [&](const std::string& value) {
                 const Regex checked(value, "--expect-device");
                 choice.expectedDevices.push_back(value);
             });
        app_.add_flag("--require-hardware", choice.requireHardware, "Stop if a device is software");
        return files("--baseline", "FILE|DIR",
                     "Known failures, as name,Status lines; a folder may hold flakes too",
                     options_.triage.baselines);
    }

    Flags& running() {
        SupervisorOptions& supervisor = devices().options_.supervisor;
        out("Where the results go (default results)").strict();
        files("--skips", "FILE", "Cases to leave out, one regular expression a line",
              options_.triage.skips);
        files("--flakes", "FILE", "Cases known to be flaky, one regular expression a line",
              options_.triage.flakes);
        number<std::size_t>("-j,--jobs", "N",
                            "Worker processes at a time (default: the cores, up to 8)",
                            supervisor.jobs, 1, 256);
        number<std::size_t>("--repeat", "N", "Run every case N times", options_.repeat, 1, 1000000);
        number("--max-reruns", "N",
               "Unexpected results to run again, for each device (default 100)",
               supervisor.maxReruns, 0, 1000000);
        number("--enough-repeats", "N",
               "After N reruns fail too, rerun only each family's first failure (default 20)",
               supervisor.enoughRepeats, 0, 1000000);
        number("--shrink-seconds", "SECONDS", "Time for shrinking failures (default 20)",
               supervisor.shrinkSeconds, 0.0, 86400.0);
        app_.add_flag("--fail-fast", supervisor.failFast, "Stop at the first unexpected result");
        app_.add_flag("--resume", options_.resume, "Finish the run that is in the --out folder");
        return *this;
    }

    Flags& out(const char* help) {
        return text("--out", "DIR", help,
                    [&out = options_.out](const std::string& value) { out = pathOf(value); });
    }

    Flags& strict() {
        return toggle("--strict", "Exit with 1 on a warning or a flake too", options_.strict);
    }

    Flags& toggle(const char* flag, const char* help, bool& into) {
        app_.add_flag(flag, into, help);
        return *this;
    }

    Flags& path(const char* name, const char* help) {
        app_.add_option(name, addPaths(name), help)->required()->type_name("");
        return *this;
    }

    Flags& paths(const char* name, const char* help) {
        app_.add_option(name, addPaths(name), help)
            ->required()
            ->expected(1, -1)
            ->allow_extra_args()
            ->type_name("");
        return *this;
    }

    Flags& example(const std::string& arguments) {
        app_.footer("Example:\n  stencil-cts " + app_.get_name() + " " + arguments);
        return *this;
    }

    template <class T, class Destination>
    Flags& number(const char* flag, const char* kind, const char* help, Destination& into, T min,
                  T max) {
        return text(flag, kind, help, [=, &into](const std::string& value) {
            into = parseNumber(split(flag, ',').back(), value, min, max);
        });
    }

  private:
    using Setter = std::function<void(const std::string&)>;

    CLI::callback_t addPaths(const char* name) {
        return [name, &paths = options_.paths](const CLI::results_t& values) {
            for (const std::string& value : values) {
                refuseEmpty(name, value);
                paths.push_back(pathOf(value));
            }
            return true;
        };
    }

    /// A flag with one value. A second, different one is refused, since one of them would be lost.
    Flags& text(const char* flag, const char* kind, const char* help, const Setter& set) {
        const auto first = std::make_shared<std::optional<std::string>>();
        return many(flag, kind, help, [=](const std::string& value) {
            if (*first && *first != value) {
                refuseRepeat(split(flag, ',').back(), **first, value);
            }
            *first = value;
            set(value);
        });
    }

    /// A flag whose values add up.
    Flags& many(const char* flag, const char* kind, const std::string& help, const Setter& add) {
        const auto addAll = [flag, add](const CLI::results_t& values) {
            for (const std::string& value : values) {
                refuseEmpty(split(flag, ',').back(), value);
                add(value);
            }
            return true;
        };
        app_.add_option(flag, addAll, help)
            ->type_name(kind)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
        return *this;
    }

    Flags& files(const char* flag, const char* kind, const char* help, std::vector<Path>& into) {
        return many(flag, kind, help,
                    [&into](const std::string& value) { into.push_back(pathOf(value)); });
    }

    CLI::App& app_;
    Options& options_;
};

void addSubcommands(CLI::App& app, Options& options) {
    const auto add = [&](Subcommand which, const char* name, const char* help) -> CLI::App& {
        return *app.add_subcommand(name, help)->callback([&options, which] {
            options.subcommand = which;
        });
    };

    Flags(add(Subcommand::Devices, "devices", "List the devices, and why an API does not work"),
          options)
        .drivers()
        .example("--api vulkan");
    Flags(add(Subcommand::List, "list", "Print the names of the cases"), options)
        .selection()
        .toggle("--describe", "Also say what each case does, and name its parameters",
                options.describe)
        .example("--describe --filter 'ops.slot/zero/*'");
    Flags(add(Subcommand::Run, "run", "Check drivers against the model"), options)
        .selection()
        .running()
        .number<std::uint64_t>("--shuffle", "SEED", "Run the cases in a random order",
                               options.shuffleSeed, 0, UINT64_MAX)
        .example("--api vulkan --tier full --baseline baselines");
    Flags(add(Subcommand::Report, "report", "Merge stored results into one report"), options)
        .paths("DIR", "Folders of results, or of shards")
        .out("Where the merged results and the report go (default report)")
        .strict()
        .example("shard-1 shard-2 --out merged");
    Flags(add(Subcommand::Compare, "compare", "List what changed between two runs"), options)
        .path("OLD", "A folder of results")
        .path("NEW", "Another")
        .out("Also write a report there")
        .strict()
        .example("--strict last-week today");
    Flags(add(Subcommand::Replay, "replay", "Run scene files"), options)
        .paths("FILE", "Scene files")
        .running()
        .example("--api opengl docs/examples/wrap.json");
    Flags(add(Subcommand::Fuzz, "fuzz", "Run random scenes"), options)
        .running()
        .number<std::uint64_t>("--seed", "S", "Which scenes (default 1)", options.seed, 0,
                               UINT64_MAX)
        .number<std::size_t>("--count", "N", "How many (default 200)", options.count, 1, 100000000)
        .number("--seconds", "T", "Or for how long, on each device", options.seconds, 0.01, 1e7)
        .example("--seed 7 --seconds 60");
    add(Subcommand::Scene, "scene", "Print a case as a scene file")
        .add_option("CASE", options.caseName, "Its name")
        ->required();
    add(Subcommand::Schema, "schema", "Print the JSON schema of scene files");
    Flags(add(Subcommand::Coverage, "coverage", "Print which features ran on which API"), options)
        .paths("DIR", "Folders of results");
    Flags(*add(Subcommand::Worker, "worker", "").group(""), options)
        .drivers()
        .number("--index", "N", "", options.workerIndex, 0, 1000);
}

/// Without the "--" that ends the flags.
std::vector<std::string> extraWordsOf(const CLI::App& app) {
    std::vector<std::string> words = app.remaining(true);
    std::erase(words, "--");
    return words;
}

/// The parser would take the next argument for the value of "--flag=", and never sees GoogleTest's.
void checkAttachedValues(const std::vector<std::string>& arguments) {
    std::map<std::string, std::string> googleTestValues;
    for (const std::string& argument : arguments) {
        const std::size_t sign = argument.find('=');
        if (!argument.starts_with("--") || sign == std::string::npos) {
            continue;
        }
        const std::string flag = argument.substr(0, sign);
        const std::string value = argument.substr(sign + 1);
        refuseEmpty(oneLine(flag, 60), value);
        if (flag.starts_with("--gtest_")) {
            const std::string& first = googleTestValues.emplace(flag, value).first->second;
            if (first != value) {
                refuseRepeat(oneLine(flag, 60), first, value);
            }
        }
    }
}

/// Says what is valid in the place of a word that is not.
[[noreturn]] void refuseExtra(CLI::App& app) {
    CLI::App& active = app.get_subcommands().empty() ? app : *app.get_subcommands().front();
    std::vector<std::string> valid;
    for (const CLI::Option* option :
         active.get_options([](const CLI::Option* each) { return each->nonpositional(); })) {
        valid.push_back(option->get_name());
    }
    for (const CLI::App* command :
         active.get_subcommands([](const CLI::App* each) { return !each->get_group().empty(); })) {
        valid.push_back(command->get_name());
    }
    const std::string word = extraWordsOf(app).front();
    throw InputError(
        fmt::format("{} does not take \"{}\"; {}", active.get_name(), oneLine(word, 60),
                    suggestion(word, std::vector<std::string_view>(valid.begin(), valid.end()))));
}

void complete(Options& options, const std::vector<std::string>& arguments) {
    if (options.count && options.seconds) {
        throw InputError("give --count or --seconds, not both");
    }
    options.commandLine = "stencil-cts";
    for (const std::string& argument : arguments) {
        options.commandLine += " " + quoteArgument(argument);
    }
    options.supervisor.device = options.choice.options;
    if (options.supervisor.jobs == 0) {
        // An order holds only within one worker.
        options.supervisor.jobs = options.selection.caseLists.empty()
                                      ? std::clamp(std::thread::hardware_concurrency(), 1U, 8U)
                                      : 1;
    }
}

} // namespace

std::optional<Options> parseOptions(const std::vector<std::string>& arguments) {
    checkAttachedValues(arguments);
    Options options{.supervisor = {.jobs = 0}};
    CLI::App app("Checks the stencil of graphics drivers against a model.\n"
                 "With --gtest_* flags and --api instead of a command, it is a GoogleTest program.",
                 "stencil-cts");
    app.set_version_flag("--version", "stencil-cts " STENCIL_VERSION);
    app.allow_windows_style_options(false)
        ->allow_extras()
        ->require_subcommand(0, 1)
        ->get_formatter()
        ->column_width(34);
    std::vector<std::string> own;
    std::partition_copy(
        arguments.begin(), arguments.end(), std::back_inserter(options.googleTestFlags),
        std::back_inserter(own),
        [](const std::string& argument) { return argument.starts_with("--gtest_"); });
    const bool startsWithFlag = !own.empty() && own.front().starts_with('-');
    if ((own.empty() && !arguments.empty()) ||
        (startsWithFlag &&
         (!options.googleTestFlags.empty() || own.front().starts_with("--api")))) {
        options.subcommand = Subcommand::GoogleTest;
        Flags(app, options)
            .selection()
            .devices()
            .toggle("--allow-all-skipped", "Exit with 0 even if every case was skipped",
                    options.allowAllSkipped);
    } else {
        own = arguments;
        if (!own.empty() && own.front() == "help") {
            own.erase(own.begin());
            own.emplace_back("--help");
        }
        addSubcommands(app, options);
    }
    try {
        std::reverse(own.begin(), own.end());
        app.parse(own);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() != 0) {
            throw InputError(oneLine(error.what()) + "; see --help");
        }
        app.exit(error);
        return std::nullopt;
    }
    if (!extraWordsOf(app).empty()) {
        refuseExtra(app);
    }
    if (arguments.empty()) {
        throw InputError("give a command\n\n" + app.help());
    }
    complete(options, arguments);
    return options;
}

} // namespace stencil
