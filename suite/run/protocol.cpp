#include "suite/run/protocol.hpp"

#include "reports/record_json.hpp"

namespace stencil {

std::string messageOf(const Greeting& greeting) {
    const std::vector devices =
        greeting.device ? std::vector{*greeting.device} : std::vector<DeviceInfo>{};
    return compactText({greeting.deviceCount, devicesToLine(devices), greeting.problem}) + "\n";
}

Greeting parseGreeting(std::string_view line) {
    const Json json = Json::parse(line);
    const std::vector<DeviceInfo> devices = parseDevices(json.at(1).get<std::string>());
    return {json.at(0), devices.empty() ? std::nullopt : std::optional(devices.front()),
            json.at(2)};
}

std::string messageOf(const Request& request) {
    const ExecutionOptions& options = request.options;
    const Breakage& broken = options.breakage;
    const std::optional<ProgramHeading>& heading = request.program;
    const Json program =
        heading ? Json{heading->fileName, heading->paragraphs, heading->isShrunk, heading->death}
                : Json();
    return compactText({request.name, request.scene, request.source, broken.untrustedFormats,
                        broken.uncopied, broken.distrustsCopies, broken.avoided,
                        broken.untrustedHelpers, options.makesImages, options.diagnose,
                        options.models, options.describesEffect, program, request.upcoming}) +
           "\n";
}

Request parseRequest(std::string_view line) {
    const Json json = Json::parse(line);
    const Breakage breakage{json.at(3), json.at(4), json.at(5), json.at(6), json.at(7)};
    Request request{json.at(0),
                    json.at(1),
                    json.at(2),
                    {.breakage = breakage,
                     .makesImages = json.at(8),
                     .diagnose = json.at(9),
                     .models = json.at(10),
                     .describesEffect = json.at(11)}};
    if (const Json& program = json.at(12); !program.is_null()) {
        request.program = {program.at(0), program.at(1), program.at(2), program.at(3)};
    }
    request.upcoming = json.at(13);
    return request;
}

std::string messageOf(Turn turn) { return compactText(turn) + "\n"; }

std::string messageOf(const Reply& reply) {
    return compactText({toLine(reply.record), reply.scene, reply.spent, reply.awaitsDiagnosis,
                        reply.effect, reply.program}) +
           "\n";
}

WorkerMessage parseWorkerMessage(std::string_view line) {
    const Json json = Json::parse(line);
    if (json.is_number()) {
        return json.get<Turn>();
    }
    return Reply{std::get<CaseRecord>(parseRecord(json.at(0).get<std::string>()).value()),
                 json.at(1),
                 json.at(2),
                 json.at(3),
                 json.at(4),
                 "",
                 json.at(5)};
}

} // namespace stencil
