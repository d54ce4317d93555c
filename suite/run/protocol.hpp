#pragma once

#include "suite/export/exporter.hpp"

// A supervisor and its worker talk in lines of JSON. The worker starts with a greeting. For each
// request it then announces every change of `Turn`, and ends with a reply. A wrong image gets two
// replies: one before its diagnosis, and one with it.
namespace stencil {

struct Greeting {
    int deviceCount = 0;
    std::optional<DeviceInfo> device;
    /// Why there is no device.
    std::string problem;
};

struct Request {
    std::string name;
    /// A scene file's text. Without it, the name is one of the catalogue's.
    std::string scene;
    /// That file's path as the user gave it.
    std::string source;
    ExecutionOptions options;
    /// For the supervisor, which must know it even if the worker dies.
    CaseKind kind = CaseKind::Focused;
    /// Asks for a program instead of a verdict.
    std::optional<ProgramHeading> program;
    /// Cases of the catalogue that will follow with the same options, and may be sent ahead.
    std::vector<std::string> upcoming;
};

struct Reply {
    CaseRecord record;
    /// The text of the scene that went wrong, if one did.
    std::string scene;
    /// The worker should get no more requests.
    bool spent = false;
    /// A second reply will follow, unless the diagnosis ends the worker.
    bool awaitsDiagnosis = false;
    /// As in `Execution`.
    std::string effect;
    /// After a crash or a time-out, the supervisor adds all that the worker printed.
    std::string output;
    /// If one was asked for. Where there is none, the record's message says why.
    std::string program;
};

using WorkerMessage = std::variant<Turn, Reply>;

std::string messageOf(const Greeting& greeting);
std::string messageOf(const Request& request);
std::string messageOf(Turn turn);
std::string messageOf(const Reply& reply);
Greeting parseGreeting(std::string_view line);
Request parseRequest(std::string_view line);
WorkerMessage parseWorkerMessage(std::string_view line);

} // namespace stencil
