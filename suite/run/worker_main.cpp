#include "scene_file/scene_file.hpp"
#include "suite/run/worker.hpp"

#include <iostream>

namespace stencil {
namespace {

/// Drivers keep the variants that they compile, and some leak.
constexpr std::size_t kMostResidentBytes = std::size_t{400} << 20U;
/// Also bounds the cases that a rerun has to repeat.
constexpr int kMostRequests = 4000;

Case caseFor(const Request& request) {
    if (request.scene.empty()) {
        return Catalog::all().find(request.name).value();
    }
    return {.name = request.name,
            .build = [&] { return parseScene(request.scene, request.name); },
            .exhibit = Exhibit::Everything};
}

} // namespace

int serveRequests(Api api, int index, const DeviceOptions& options) {
    const auto send = [channel = takeStandardOutput()](const std::string& message) {
        return std::fwrite(message.data(), 1, message.size(), channel) == message.size() &&
               std::fflush(channel) == 0;
    };
    Greeting greeting;
    std::optional<Renderer> renderer;
    try {
        greeting.deviceCount = countDevices(api, options);
        greeting.device = renderer.emplace(openDevice(api, index, options)).device().info();
    } catch (const std::exception& error) {
        greeting.problem = error.what();
    }
    bool connected = send(messageOf(greeting));
    std::string line;
    for (int served = 1; connected && renderer && std::getline(std::cin, line); ++served) {
        const Request request = parseRequest(line);
        const Execution done = execute(*renderer, caseFor(request), request.options);
        const bool spent =
            done.deviceLost || served >= kMostRequests || residentBytes() > kMostResidentBytes;
        connected =
            send(messageOf(Reply{done.record, done.scene ? sceneText(*done.scene) : "", spent}));
    }
    // Without tearing the driver down, which is not under test.
    std::_Exit(0);
}

} // namespace stencil
