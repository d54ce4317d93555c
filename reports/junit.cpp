#include "base/text.hpp"
#include "reports/outputs.hpp"
#include "reports/verdict.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

struct JunitCounts {
    std::size_t tests = 0;
    std::size_t failures = 0;
    std::size_t errors = 0;
    std::size_t skipped = 0;
    double seconds = 0;

    std::string attributes() const {
        return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}")",
                           tests, failures, errors, skipped, seconds);
    }
};

std::string causeLinesOf(const DeviceSummary& device, const CaseRecord& record) {
    std::string lines;
    for (const Cause& cause : device.causes) {
        if (cause.record.examined &&
            std::count(record.causes.begin(), record.causes.end(), cause.record.id) > 0) {
            lines += fmt::format("\nCause {}: {}", cause.record.id, cause.record.title);
        }
    }
    return lines;
}

/// What goes inside a test case's element.
std::string bodyOf(const Summary& summary, const DeviceSummary& device, std::size_t name,
                   JunitCounts& counts) {
    const Cell& cell = device.cell(name);
    const Status status = cell.result.status;
    if (status == Status::Pass) {
        return {};
    }
    if (status == Status::Skip) {
        ++counts.skipped;
        return fmt::format(R"(<skipped message="{}"/>)",
                           escapeMarkup(summary.skipReasons[cell.detail]));
    }
    const std::string& message = device.detailsOf(name).message;
    const bool isStrictFlake = summary.strict && status == Status::Flake;
    if (!isUnexpected(status) && !isStrictFlake) {
        return fmt::format("<system-out>{}: {}</system-out>", nameOf(status),
                           escapeMarkup(message));
    }
    const bool isFailure =
        status == Status::Fail || status == Status::UnexpectedImprovement || isStrictFlake;
    ++(isFailure ? counts.failures : counts.errors);
    return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)",
                       isFailure ? "failure" : "error", textOf(cell.result),
                       escapeMarkup(oneLine(message, 200)),
                       escapeMarkup(message + causeLinesOf(device, device.detailsOf(name))));
}

std::string suiteOf(const Summary& summary, const DeviceSummary& device) {
    JunitCounts counts;
    std::string cases;
    const auto add = [&](std::string_view name, float seconds, const std::string& body) {
        ++counts.tests;
        counts.seconds += seconds;
        cases += fmt::format(R"(<testcase classname="{}" name="{}" time="{:.4f}"{})"
                             "\n",
                             device.key, escapeMarkup(name), seconds,
                             body.empty() ? "/>" : ">" + body + "</testcase>");
    };
    for (std::size_t name = 0; name < device.cells.size(); ++name) {
        if (device.cells[name].present) {
            add(summary.names[name], device.cells[name].seconds,
                bodyOf(summary, device, name, counts));
        }
    }
    if (summary.isIncomplete(device) ||
        (device.testedNothing() && summary.exitStatus() == kExitUnusable)) {
        ++counts.errors;
        add("run.complete", 0,
            fmt::format(R"(<error type="Incomplete" message="{}"/>)",
                        escapeMarkup(verdictOn(summary, device).headline)));
    }
    return fmt::format("<testsuite name=\"{}\" {}>\n{}</testsuite>\n", escapeMarkup(device.title()),
                       counts.attributes(), cases);
}

/// What fails the run without being any device's fault. Empty if nothing does.
std::string suiteOfRun(const Summary& summary) {
    JunitCounts counts;
    std::string cases;
    const auto add = [&](std::string_view type, const std::string& message) {
        ++counts.errors;
        cases += fmt::format(
            R"(<testcase classname="run" name="run.problem/{}"><error type="{}" message="{}">{}</error></testcase>)"
            "\n",
            ++counts.tests, type, escapeMarkup(oneLine(message, 200)), escapeMarkup(message));
    };
    for (const std::string& error : summary.sceneErrors) {
        add("SceneError", error);
    }
    if (summary.strict) {
        for (const std::string& warning : summary.warnings) {
            add("Warning", warning);
        }
    }
    return cases.empty() ? ""
                         : fmt::format("<testsuite name=\"The run\" {}>\n{}</testsuite>\n",
                                       counts.attributes(), cases);
}

} // namespace

std::string junitOf(const Summary& summary) {
    std::string xml =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"stencil-cts\">\n";
    for (const DeviceSummary& device : summary.devices) {
        xml += suiteOf(summary, device);
    }
    return xml + suiteOfRun(summary) + "</testsuites>\n";
}

} // namespace stencil
