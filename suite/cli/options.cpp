#include "suite/cli/options.hpp"

#include "suite/catalog/random_scene.hpp"
#include "suite/cli/flags.hpp"
#include "suite/cli/manual.hpp"

#include <thread>

namespace stencil {
namespace {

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
        .reporting()
        .example("shard-1 shard-2 --out merged");
    Flags(add(Subcommand::Compare, "compare", "List what changed between two runs"), options)
        .path("OLD", "A folder of results")
        .path("NEW", "Another")
        .out("Also write a report there")
        .reporting()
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
        .number("--generator", "1|2|3|4|5",
                "2 knows more features and special values; 3 suits Direct3D 11 and 9; 4 adds the "
                "rarer routes to 2, and 5 the rarest (default 1)",
                options.generator, 1, kRandomGenerators)
        .example("--generator 2 --seed 7 --seconds 60");
    CLI::App& exporting =
        add(Subcommand::Export, "export", "Write a scene as a program that needs no stencil-cts");
    exporting.add_option("FILE|CASE", options.caseName, "A scene file, or the name of a case")
        ->required()
        ->type_name("");
    Flags(exporting, options)
        .deviceChoice()
        .out("The C++ file to write, or for WebGL and WebGPU the HTML page", "FILE")
        .causeFinding()
        .example("docs/examples/wrap.json --api vulkan --out repro.cpp");
    add(Subcommand::Scene, "scene", "Print a case as a scene file")
        .add_option("CASE", options.caseName, "Its name")
        ->required();
    add(Subcommand::Schema, "schema", "Print the JSON schema of scene files");
    Flags(add(Subcommand::Coverage, "coverage", "Print which features ran on which API"), options)
        .paths("DIR", "Folders of results");
    const auto addPrinter = [&](const char* name, const char* help,
                                std::string (*text)(const CLI::App&)) {
        app.add_subcommand(name, help)->callback([&app, &options, text] {
            options.subcommand = Subcommand::Print;
            options.textToPrint = text(app);
        });
    };
    addPrinter("manual", "Print the manual page, for man", manualPageOf);
    addPrinter("completion", "Print the script that completes commands in bash", bashCompletionOf);
    Flags(*add(Subcommand::Worker, "worker", "").group(""), options).drivers().worker();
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

void completeBrowser(DeviceChoice& choice) {
    DeviceOptions& options = choice.options;
    const std::vector<Api> apis = choice.candidateApis();
    if ((!options.browser.empty() || !options.browserFlags.empty()) &&
        std::none_of(apis.begin(), apis.end(),
                     [](Api api) { return profileOf(api).runsInBrowser; })) {
        throw InputError("a browser is used only with --api webgl, webgl2, webgpu or all");
    }
    if (options.browser != kWaitForBrowser) {
        return;
    }
    if (!options.browserFlags.empty()) {
        throw InputError("--browser-flag does not go with --browser wait, which starts no browser");
    }
    options.pageAddress = newPageAddress();
    fmt::print(stderr, "Open this address in the browser, and keep the page in front:\n  {}\n",
               options.pageAddress);
}

void complete(Options& options, const std::vector<std::string>& arguments) {
    if (options.count && options.seconds) {
        throw InputError("give --count or --seconds, not both");
    }
    options.commandLine = "stencil-cts";
    for (const std::string& argument : arguments) {
        options.commandLine += " " + quoteArgument(argument);
    }
    if (options.subcommand != Subcommand::Worker) {
        completeBrowser(options.choice);
    }
    options.supervisor.device = options.choice.options;
    if (options.supervisor.jobs == 0 && options.choice.options.browser == kWaitForBrowser) {
        // All workers would share the one page, and a hang there would count against each.
        options.supervisor.jobs = 1;
    }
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
