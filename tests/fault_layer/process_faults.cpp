#include "tests/fault_layer/fault.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <thread>

// Faults that end a process, or depend on its past. They strike at a draw whose front face passes
// with DECREMENT_AND_CLAMP, so that a test can choose its victims.
namespace stencil::faults {
namespace {

bool isVictim(const DrawCall& call) {
    return call.state.stencilTest &&
           call.state.faces[0].passOp == VK_STENCIL_OP_DECREMENT_AND_CLAMP;
}

Hook<DrawCall&> atVictim(const Hook<DrawCall&>& strike) {
    return [strike](DrawCall& call) {
        if (isVictim(call)) {
            strike(call);
        }
    };
}

void crash() {
    std::cout << "fault layer: last words [before] the crash\n" << std::flush;
    static_cast<void>(std::raise(SIGSEGV));
}

Fault failingSubmission(std::string_view name, VkResult result) {
    const auto struck = std::make_shared<std::atomic<bool>>(false);
    return {.name = name, .draw = atVictim([struck](DrawCall&) { *struck = true; }), .submit = [=] {
                return *struck ? result : VK_SUCCESS;
            }};
}

/// Strikes either in a process's first submission, or in all that follow it.
Fault droppingVictims(std::string_view name, bool afterOthers) {
    const auto submitted = std::make_shared<std::atomic<bool>>(false);
    return {.name = name,
            .draw = atVictim([=](DrawCall& call) { call.dropped = *submitted == afterOthers; }),
            .submit = [=] {
                *submitted = true;
                return VK_SUCCESS;
            }};
}

} // namespace

std::vector<Fault> processFaults() {
    return {
        {.name = "crash", .draw = atVictim([](DrawCall&) { crash(); })},
        {.name = "hang",
         .draw = atVictim([](DrawCall&) { std::this_thread::sleep_for(std::chrono::hours(1)); })},
        failingSubmission("device_lost", VK_ERROR_DEVICE_LOST),
        failingSubmission("out_of_memory", VK_ERROR_OUT_OF_DEVICE_MEMORY),
        {.name = "crash_in_every_draw", .draw = [](DrawCall&) { crash(); }},
        {.name = "crash_when_listed", .instance = crash},
        droppingVictims("wrong_after_others", true),
        droppingVictims("wrong_alone", false),
        {.name = "wrong_once", .draw = atVictim([](DrawCall& call) {
                                   // The file that STENCIL_FAULT_TOKEN names is used up by the
                                   // first process to get here.
                                   const char* token = std::getenv("STENCIL_FAULT_TOKEN");
                                   call.dropped =
                                       token != nullptr && std::filesystem::remove(token);
                               })},
        {.name = "drops_every_draw",
         .draw = [](DrawCall& call) { call.dropped = call.state.stencilTest; }},
    };
}

} // namespace stencil::faults
