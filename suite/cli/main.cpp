#include "base/text.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/cli/commands.hpp"

#include <fmt/format.h>

#include <iostream>

namespace stencil {
namespace {

int dispatch(const Options& options) {
    switch (options.subcommand) {
    case Subcommand::Devices: return listDevices(options);
    case Subcommand::List: return listCases(options);
    case Subcommand::Run: return runCases(options);
    case Subcommand::Report: return writeReport(options);
    case Subcommand::Compare: return compareResults(options);
    case Subcommand::Replay: return replayScenes(options);
    case Subcommand::Fuzz: return fuzzScenes(options);
    case Subcommand::Export: return exportProgram(options);
    case Subcommand::Scene: return printScene(options);
    case Subcommand::Coverage: return printCoverage(options);
    case Subcommand::GoogleTest: return runAsGoogleTest(options);
    case Subcommand::Worker:
        return serveRequests(options.choice.candidateApis().front(), options.workerIndex,
                             options.choice.options);
    case Subcommand::Print: fmt::print("{}", options.textToPrint); break;
    case Subcommand::Schema: fmt::print("{}", sceneSchema()); break;
    }
    return kExitExpected;
}

/// Whether what the command prints is its result, so that to lose it is an error.
bool printsItsResult(Subcommand subcommand) {
    return subcommand == Subcommand::List || subcommand == Subcommand::Scene ||
           subcommand == Subcommand::Schema || subcommand == Subcommand::Coverage ||
           subcommand == Subcommand::Devices || subcommand == Subcommand::Print;
}

int runCommand(const Options& options) {
    const int status = dispatch(options);
    if (printsItsResult(options.subcommand) &&
        (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)) {
        failToWrite("standard output", lastSystemError());
    }
    return status;
}

int complain(const std::exception& error, int status) {
    std::cout.flush();
    std::cerr << "stencil-cts: " << printable(error.what()) << "\n";
    return status;
}

} // namespace
} // namespace stencil

int main(int argc, char** argv) {
    using namespace stencil;
    try {
        const std::optional<Options> options = parseOptions(commandLineArguments(argc, argv));
        return options ? runCommand(*options) : kExitExpected;
    } catch (const Interrupted&) {
        // What a shell reports for a program that the signal ended.
        return 128 + interruptSignal();
    } catch (const InputError& error) {
        return complain(error, kExitBadInput);
    } catch (const std::exception& error) {
        return complain(error, kExitUnusable);
    }
}
