#include "base/text.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/cli/commands.hpp"
#include "suite/run/programs.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

void checkFlags(const Options& options) {
    if (options.choice.apis.size() != 1 || options.choice.everyApi) {
        throw InputError("export writes a program for one API; name it with --api");
    }
    if (options.choice.device == "all") {
        throw InputError("export records the calls on one device, so --device cannot be all");
    }
    if (options.choice.options.drawsNothing) {
        throw InputError("export needs the device's images, so it does not take --draws-nothing");
    }
    if (options.out.empty()) {
        throw InputError("export needs --out, with the name of the file to write");
    }
    std::error_code absent;
    if (!options.out.has_filename() || std::filesystem::is_directory(options.out, absent)) {
        throw InputError(
            fmt::format("--out names the folder {}; export writes one file", textOf(options.out)));
    }
    if (std::filesystem::equivalent(options.out, pathOf(options.caseName), absent)) {
        throw InputError(
            fmt::format("--out would overwrite the scene file {}", textOf(options.out)));
    }
}

Request requestFor(const std::string& fileOrCase) {
    const Path path = pathOf(fileOrCase);
    std::error_code absent;
    if (fileOrCase != "-" && !std::filesystem::exists(path, absent)) {
        if (!Catalog::all().find(fileOrCase)) {
            throw InputError(fmt::format(
                "\"{}\" is neither a file nor a case; `stencil-cts list` prints the names",
                oneLine(fileOrCase)));
        }
        return {.name = fileOrCase};
    }
    const std::string text = readTextFile(path, kSceneFileLimitMiB);
    // A mistake in it is named before any driver is loaded.
    parseScene(text, fileOrCase);
    return {.name = "export", .scene = text, .source = fileOrCase};
}

} // namespace

int exportProgram(const Options& options) {
    checkFlags(options);
    const Request request = requestFor(options.caseName);
    catchInterrupts();
    const Inventory chosen =
        chooseDevices(options.choice, takeInventory(options.choice.apis, options.choice.options,
                                                    options.supervisor.timeoutSeconds));
    if (chosen.devices.empty()) {
        throw UnusableError("there is no device to record the calls on");
    }
    const DeviceInfo& device = chosen.devices.front();
    writeFile(options.out,
              programFor(request, textOf(options.out.filename()), device, options.supervisor));
    fmt::print("Wrote {}, with the calls made on {}\n", printable(textOf(options.out)),
               labelOf(device));
    return kExitExpected;
}

} // namespace stencil
