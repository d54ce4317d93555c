#pragma once

#include "base/text.hpp"
#include "scene_file/spellings.hpp"
#include "suite/cli/options.hpp"
#include "suite/cli/shipped_files.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

// The flags that several commands share, and how their values are read.
namespace stencil {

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
inline void refuseEmpty(std::string_view flag, const std::string& value) {
    if (trimmed(value).empty()) {
        throw InputError(fmt::format("{} needs a value, and was given an empty one", flag));
    }
}

[[noreturn]] inline void refuseRepeat(std::string_view flag, const std::string& first,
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
        text("--tier", "smoke|quick|full|exhaustive", "How deep to test (default quick)",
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
             fmt::format("Any of {}, or all (default: those of the first four that work)",
                         fmt::join(namesOf(Api{}), ",")),
             [&](const std::string& value) {
                 for (const std::string_view name : split(value, ',')) {
                     if (name == "all") {
                         choice.everyApi = true;
                     } else {
                         choice.apis.push_back(parseName("--api", name, allOf<Api>()));
                     }
                 }
             });
        app_.add_flag("--validate", choice.options.validate,
                      "Fail a case on any message of the API's validation");
        app_.add_flag("--window", choice.options.window,
                      "OpenGL uses a hidden window instead of EGL");
        app_.add_flag("--draws-nothing", choice.options.drawsNothing,
                      "For a driver under a no-op shim: judge only errors, messages and crashes");
        text("--browser", "NAME|PATH|wait",
             "For WebGL and WebGPU: chromium, chrome, edge, firefox, a program, or wait for one "
             "that you open (default: the first found)",
             [&](const std::string& value) { choice.options.browser = value; });
        many("--browser-flag", "FLAG", "A further flag for the browser; repeats add up",
             [&](const std::string& value) { choice.options.browserFlags.push_back(value); });
        return number("--timeout", "SECONDS", "The time limit of one case (default 60)",
                      options_.supervisor.timeoutSeconds, 0.01, 86400.0);
    }

    Flags& worker() {
        text("--page-address", "URL", "",
             [&chosen = options_.choice.options](const std::string& value) {
                 chosen.pageAddress = value;
             });
        return number("--index", "N", "", options_.workerIndex, 0, 1000);
    }

    Flags& deviceChoice() {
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
        return *this;
    }

    Flags& devices() {
        return deviceChoice().files(
            "--baseline", "FILE|DIR",
            "Known failures, as name,Status lines; a folder may hold flakes too",
            options_.triage.baselines);
    }

    Flags& running() {
        SupervisorOptions& supervisor = devices().options_.supervisor;
        out("Where the results go (default results)").reporting();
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
        causeFinding();
        app_.add_flag("--fail-fast", supervisor.failFast, "Stop at the first unexpected result");
        app_.add_flag("--resume", options_.resume, "Finish the run that is in the --out folder");
        return *this;
    }

    Flags& causeFinding() {
        return number("--shrink-seconds", "SECONDS",
                      "Time for finding the causes of failures (default 20)",
                      options_.supervisor.shrinkSeconds, 0.0, 86400.0);
    }

    Flags& out(const char* help, const char* kind = "DIR") {
        return text("--out", kind, help,
                    [&out = options_.out](const std::string& value) { out = pathOf(value); });
    }

    Flags& reporting() {
        text("--title", "TEXT", "The title of the report",
             [&title = options_.title](const std::string& value) { title = oneLine(value); });
        toggle("--anonymous", "Leave host names, command lines and paths out of the reports",
               options_.anonymous);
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
        return many(flag, kind, help, [&into](const std::string& value) {
            into.push_back(shippedIfAbsent(pathOf(value)));
        });
    }

    CLI::App& app_;
    Options& options_;
};

} // namespace stencil
