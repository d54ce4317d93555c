#pragma once

#include <atomic>
#include <future>
#include <vector>

namespace stencil {

/// Calls `work(i)` for every i under `count`, on up to `threads` threads. Rethrows the first
/// exception once all have ended.
template <class Work>
void forEachInParallel(std::size_t count, std::size_t threads, const Work& work) {
    std::atomic<std::size_t> next{0};
    std::vector<std::future<void>> running;
    while (running.size() < std::min(count, threads)) {
        running.push_back(std::async(std::launch::async, [&] {
            for (std::size_t i = next++; i < count; i = next++) {
                work(i);
            }
        }));
    }
    for (std::future<void>& thread : running) {
        thread.get();
    }
}

} // namespace stencil
