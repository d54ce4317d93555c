#include "scene_file/scene_file.hpp"
#include "suite/run/worker.hpp"
#include "suite/system/host.hpp"

#include <iostream>

namespace stencil {
namespace {

/// Also bounds the cases that a rerun has to repeat.
constexpr int kMostRequests = 4000;

/// Drivers keep the variants that they compile, and some leak, so a worker that has grown is
/// replaced.
class MemoryWatch {
  public:
    bool hasGrownAfter(const CaseRecord& record, Device& device) {
        constexpr std::size_t kUsualLimit = std::size_t{400} << 20U;
        constexpr std::size_t kLeastRoom = std::size_t{200} << 20U;
        if (record.result.outcome == Status::Skip) {
            return false;
        }
        const std::size_t held = residentBytes() + device.bytesInOtherProcesses();
        // Some drivers need more than the usual limit for their first draw. A new worker would too.
        limit_ = limit_ != 0 ? limit_ : std::max(kUsualLimit, held + kLeastRoom);
        return held > limit_;
    }

  private:
    std::size_t limit_ = 0;
};

/// The worker's end of the pipe to its supervisor.
class Channel {
  public:
    /// Ends the process if the supervisor has gone.
    template <class Message> void send(const Message& message) const {
        const std::string line = messageOf(message);
        if (std::fwrite(line.data(), 1, line.size(), pipe_) != line.size() ||
            std::fflush(pipe_) != 0) {
            std::_Exit(0);
        }
    }

  private:
    std::FILE* pipe_ = takeStandardOutput();
};

Case caseFor(const Request& request) {
    if (request.scene.empty()) {
        return Catalog::all().find(request.name).value();
    }
    const bool isUsersFile = !request.source.empty();
    const auto file = std::make_shared<const SceneFile>(
        parseSceneFile(request.scene, isUsersFile ? request.source : request.name));
    return {.name = request.name,
            .build = [file] { return file->scene; },
            .exhibit = Exhibit::Everything,
            .file = isUsersFile ? file : nullptr};
}

Reply replyOf(const Execution& done) {
    return {done.record, done.scene ? sceneText(*done.scene) : "", done.mustReopenDevice, false,
            done.effect};
}

Reply exportFor(const Request& request, const ProgramHeading& heading, Renderer& renderer,
                const DeviceOptions& options, const ExecutionObserver& observer) {
    const DeviceInfo& device = renderer.device().info();
    // A second browser would take seconds to start.
    const bool needsFreshDevice = !profileOf(device.api.known()).runsInBrowser;
    const auto openFreshDevice = [&] {
        return needsFreshDevice ? openDevice(device.api.known(), device.index, options) : nullptr;
    };
    Export done = exportScene(renderer, openFreshDevice, caseFor(request).build(), heading,
                              request.options.breakage, observer);
    // Recording leaves its hooks in the driver's functions.
    return {.record = {.message = done.whyNot},
            .spent = needsFreshDevice,
            .program = std::move(done.program)};
}

/// Keeps the device busy. `sent` has the cases that are on their way, and still to be asked for.
void sendUpcoming(Renderer& renderer, const Request& request, const ExecutionObserver& observer,
                  std::vector<std::string>& sent) {
    const std::vector<std::string> earlier = std::exchange(sent, {});
    const auto getsOnItsWay = [&](const std::string& name) {
        return std::find(earlier.begin(), earlier.end(), name) != earlier.end() ||
               sendAhead(renderer, Catalog::all().find(name).value(), request.options, observer);
    };
    if (request.upcoming.empty() || !getsOnItsWay(request.name)) {
        return;
    }
    for (const std::string& name : request.upcoming) {
        if (!getsOnItsWay(name)) {
            return;
        }
        sent.push_back(name);
    }
}

Reply answer(Renderer& renderer, const Request& request, const DeviceOptions& options,
             const Channel& channel, std::vector<std::string>& sentAhead) {
    const auto sendVerdict = [&](const Execution& judged) {
        Reply verdict = replyOf(judged);
        verdict.awaitsDiagnosis = true;
        channel.send(verdict);
    };
    const ExecutionObserver observer{.turnBegins = [&](Turn turn) { channel.send(turn); },
                                     .diagnosisBegins = sendVerdict};
    try {
        if (request.program) {
            return exportFor(request, *request.program, renderer, options, observer);
        }
        sendUpcoming(renderer, request, observer, sentAhead);
        return replyOf(execute(renderer, caseFor(request), request.options, observer));
    } catch (const std::exception& error) {
        return {.record = suiteErrorRecord(request.name, error.what()), .spent = true};
    }
}

} // namespace

int serveRequests(Api api, int index, const DeviceOptions& options) {
    // Otherwise a long scene is read one byte at a time.
    std::ios::sync_with_stdio(false);
    const Channel channel;
    Greeting greeting;
    std::optional<Renderer> renderer;
    try {
        greeting.deviceCount = countDevices(api, options);
        greeting.device = renderer.emplace(openDevice(api, index, options)).device().info();
    } catch (const std::exception& error) {
        greeting.problem = error.what();
    }
    channel.send(greeting);
    MemoryWatch memory;
    std::vector<std::string> sentAhead;
    std::string line;
    for (int served = 1; renderer && std::getline(std::cin, line); ++served) {
        Request request = parseRequest(line);
        request.options.comparesImages = !options.drawsNothing;
        Reply reply = answer(*renderer, request, options, channel, sentAhead);
        reply.spent = reply.spent || served >= kMostRequests ||
                      memory.hasGrownAfter(reply.record, renderer->device());
        channel.send(reply);
    }
    // Without tearing the driver down, which is not under test.
    std::_Exit(0);
}

} // namespace stencil
