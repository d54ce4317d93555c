#pragma once

#include "backends/draw_list.hpp"

#include <atomic>
#include <future>
#include <thread>

namespace stencil {

constexpr std::size_t kRecordingThreads = 4;

/// Cuts `steps` into `kRecordingThreads` runs, and calls `record(part, run)` for all at once.
template <class Record> void recordInParallel(std::span<const Step> steps, const Record& record) {
    // The threads wait for each other by spinning, because MinGW's std::latch can hang under Wine.
    std::atomic<std::size_t> arrived = 0;
    std::vector<std::future<void>> threads;
    for (std::size_t part = 0; part < kRecordingThreads; ++part) {
        const std::size_t first = steps.size() * part / kRecordingThreads;
        const std::size_t last = steps.size() * (part + 1) / kRecordingThreads;
        if (transcript::Transcript::isWanted()) {
            // An exported program has one thread.
            record(part, steps.subspan(first, last - first));
            continue;
        }
        threads.push_back(std::async(std::launch::async, [&, part, first, last] {
            for (++arrived; arrived < kRecordingThreads;) {
                std::this_thread::yield();
            }
            record(part, steps.subspan(first, last - first));
        }));
    }
    for (std::future<void>& thread : threads) {
        thread.get();
    }
}

} // namespace stencil
