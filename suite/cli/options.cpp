#include "suite/cli/options.hpp"

#include "base/text.hpp"
#include "scene_file/spellings.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <charconv>
#include <thread>

namespace stencil {
namespace {

template <NamedEnum E>
E parseName(std::string_view flag, std::string_view text, std::size_t choices = kCountOf<E>) {
    const std::optional<E> value = fromName<E>(lowerCase(trimmed(text)));
    const auto names = namesOf(E{});
    if (!value || indexOf(*value) >= choices) {
        throw InputError(fmt::format("{}: \"{}\" is unknown; {}", flag, oneLine(text, 40),
                                     suggestion(text, std::span(names).first(choices))));
    }
    return *value;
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
             [&](const std::string& value) { chosen.tier = parseName<Tier>("--tier", value); });
        text("--filter", "GLOB", "Only the cases that match, in GoogleTest's syntax",
             [&](const std::string& value) { chosen.filter = value; });
        text("--caselist", "FILE", "Run these cases, in this order",
             [&](const std::string& value) { chosen.caseList = pathOf(value); });
        text("--shard", "I/N", "One of N equal parts, counted from 1",
             [&shard = options_.shard](const std::string& value) { shard = parseShard(value); });
        return text("--sweep-formats", "LIST",
                    "Formats of the sweep: common (default), s8, d16s8, d24s8, d32s8",
                    [&](const std::string& value) {
                        chosen.sweepFormats.clear();
                        for (const std::string_view name : split(value, ',')) {
                            chosen.sweepFormats.push_back(parseName<Format>(
                                "--sweep-formats", name, indexOf(Format::D32S8) + 1));
                        }
                    });
    }

    Flags& drivers() {
        DeviceChoice& choice = options_.choice;
        many("--api", "LIST", "Any of vulkan,opengl,gles,d3d12 (default: all that work)",
             [&](const std::string& value) {
                 for (const std::string_view name : split(value, ',')) {
                     choice.apis.push_back(parseName<Api>("--api", name));
                 }
             });
        app_.add_flag("--validate", choice.options.validate,
                      "Fail a case on any message of the API's validation");
        app_.add_flag("--window", choice.options.window,
                      "OpenGL uses a hidden GLFW window instead of EGL");
        return number("--timeout", "SECONDS", "The time limit of one case (default 60)",
                      options_.supervisor.timeoutSeconds, 0.01, 86400.0);
    }

    Flags& devices() {
        DeviceChoice& choice = drivers().options_.choice;
        text("--device", "INDEX|NAME|all",
             "Which device of each API (default: the first that is hardware)",
             [&](const std::string& value) { choice.device = value; });
        text("--expect-device", "REGEX", "Stop unless every device's name matches",
             [&](const std::string& value) {
                 const Regex checked(value, "--expect-device");
                 choice.expectedDevice = value;
             });
        app_.add_flag("--require-hardware", choice.requireHardware, "Stop if a device is software");
        return files("--baseline", "FILE|DIR",
                     "Known failures, as name,Status lines; a folder may hold flakes too",
                     options_.triage.baselines);
    }

    Flags& running() {
        SupervisorOptions& supervisor = devices().options_.supervisor;
        out("Where the results go (default results)");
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
        return text("--out", "DIR", help, [&out = options_.out](const std::string& value) {
            if (value.empty()) {
                throw InputError("--out needs the name of a folder");
            }
            out = pathOf(value);
        });
    }

    Flags& paths(const char* name, const char* help, int least, int most) {
        app_.add_option_function<std::vector<std::string>>(
                name,
                [&paths = options_.paths](const std::vector<std::string>& values) {
                    std::transform(values.begin(), values.end(), std::back_inserter(paths), pathOf);
                },
                help)
            ->required()
            ->expected(least, most)
            ->type_name("");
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

    /// The last of several wins, so that a script's defaults can be overridden.
    Flags& text(const char* flag, const char* kind, const char* help, const Setter& set) {
        app_.add_option_function<std::string>(flag, set, help)
            ->type_name(kind)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
        return *this;
    }

    Flags& many(const char* flag, const char* kind, const char* help, const Setter& add) {
        app_.add_option(
                flag,
                [add](const CLI::results_t& values) {
                    std::for_each(values.begin(), values.end(), add);
                    return true;
                },
                help)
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
    constexpr int kMany = 100000;
    Flags(add(Subcommand::Devices, "devices", "List the devices, and why an API does not work"),
          options)
        .drivers();
    Flags(add(Subcommand::List, "list", "Print the names of the cases"), options).selection();
    Flags(add(Subcommand::Run, "run", "Check drivers against the model"), options)
        .selection()
        .running()
        .number<std::uint64_t>("--shuffle", "SEED", "Run the cases in a random order",
                               options.shuffleSeed, 0, UINT64_MAX);
    Flags(add(Subcommand::Report, "report", "Merge stored results into one report"), options)
        .paths("DIR", "Folders of results", 1, kMany)
        .out("Where the report goes (default report)");
    Flags(add(Subcommand::Compare, "compare", "List what changed between two runs"), options)
        .paths("OLD_NEW", "Two folders of results", 2, 2)
        .out("Also write a report there");
    Flags(add(Subcommand::Replay, "replay", "Run scene files"), options)
        .paths("FILE", "Scene files", 1, kMany)
        .running();
    Flags(add(Subcommand::Fuzz, "fuzz", "Run random scenes"), options)
        .running()
        .number<std::uint64_t>("--seed", "S", "Which scenes (default 1)", options.seed, 0,
                               UINT64_MAX)
        .number<std::size_t>("--count", "N", "How many (default 200)", options.count, 1, 100000000)
        .number("--seconds", "T", "Or for how long, on each device", options.seconds, 0.01, 1e7);
    add(Subcommand::Scene, "scene", "Print a case as a scene file")
        .add_option("CASE", options.caseName, "Its name")
        ->required();
    add(Subcommand::Schema, "schema", "Print the JSON schema of scene files");
    Flags(add(Subcommand::Coverage, "coverage", "Print which features ran on which API"), options)
        .paths("DIR", "Folders of results", 1, kMany);
    Flags(*add(Subcommand::Worker, "worker", "").group(""), options)
        .drivers()
        .number("--index", "N", "", options.workerIndex, 0, 1000);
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
    const std::string word = app.remaining(true).front();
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
        options.supervisor.jobs = options.selection.caseList.empty()
                                      ? std::clamp(std::thread::hardware_concurrency(), 1U, 8U)
                                      : 1;
    }
    if (options.out.empty() && options.subcommand != Subcommand::Compare) {
        options.out = options.subcommand == Subcommand::Report ? "report" : "results";
    }
}

} // namespace

std::optional<Options> parseOptions(const std::vector<std::string>& arguments) {
    Options options{.supervisor = {.jobs = 0}};
    CLI::App app("Checks the stencil of Vulkan, OpenGL and Direct3D 12 drivers against a model.\n"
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
        Flags(app, options).selection().devices();
    } else {
        own = arguments;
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
    if (!app.remaining(true).empty()) {
        refuseExtra(app);
    }
    if (arguments.empty()) {
        throw InputError("give a command\n\n" + app.help());
    }
    complete(options, arguments);
    return options;
}

} // namespace stencil
