#pragma once

#include "suite/check/executor.hpp"

// A supervisor and its worker talk in lines of JSON. The worker starts with a greeting, and then
// answers each request with one reply.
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
    ExecutionOptions options;
};

struct Reply {
    CaseRecord record;
    /// The text of the scene that went wrong, if one did.
    std::string scene;
    /// The worker should get no more requests.
    bool spent = false;
};

std::string messageOf(const Greeting& greeting);
std::string messageOf(const Request& request);
std::string messageOf(const Reply& reply);
Greeting parseGreeting(std::string_view line);
Request parseRequest(std::string_view line);
Reply parseReply(std::string_view line);

} // namespace stencil
