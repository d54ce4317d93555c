#pragma once

#include "base/errors.hpp"
#include "base/handle.hpp"

#include <fmt/format.h>

#include <atomic>
#include <string>
#include <vector>

// For Windows alone.
namespace stencil {

[[noreturn]] inline void failToStart() {
    throw UnusableError(fmt::format("cannot start a worker: error {}", GetLastError()));
}

/// What a worker prints. An anonymous pipe cannot be waited on, so this is a named one.
class Inflow {
  public:
    Inflow() {
        static std::atomic<unsigned> made = 0;
        const std::string name =
            fmt::format(R"(\\.\pipe\stencil-cts-{}-{})", GetCurrentProcessId(), made++);
        pipe_ = own(CreateNamedPipeA(name.c_str(),
                                     PIPE_ACCESS_INBOUND | FILE_FLAG_OVERLAPPED |
                                         FILE_FLAG_FIRST_PIPE_INSTANCE,
                                     PIPE_REJECT_REMOTE_CLIENTS, 1, 0, kChunk, 0, nullptr));
        workersEnd = own(CreateFileA(name.c_str(), GENERIC_WRITE | FILE_READ_ATTRIBUTES, 0, nullptr,
                                     OPEN_EXISTING, 0, nullptr));
        if (!pipe_ || !workersEnd || !event_) {
            failToStart();
        }
        startReading();
    }
    Inflow(const Inflow&) = delete;
    Inflow& operator=(const Inflow&) = delete;
    ~Inflow() {
        if (DWORD count = 0; isOpen_) {
            // Until the read has ended, the system may write to the buffer.
            CancelIoEx(pipe_.get(), &read_);
            GetOverlappedResult(pipe_.get(), &read_, &count, TRUE);
        }
    }

    /// Is set when there is something to take.
    HANDLE event() const { return event_.get(); }

    /// Appends what has arrived, up to a bound, and says whether there was any.
    bool take(std::string& into) {
        DWORD count = 0;
        if (!isOpen_) {
            return false;
        }
        if (GetOverlappedResult(pipe_.get(), &read_, &count, FALSE) == 0) {
            if (GetLastError() != ERROR_IO_INCOMPLETE) {
                close();
            }
            return false;
        }
        into.append(buffer_.data(), count);
        startReading();
        return true;
    }

    Handle workersEnd = own();

  private:
    static constexpr DWORD kChunk = 1U << 16U;

    void startReading() {
        read_ = {};
        read_.hEvent = event_.get();
        if (ReadFile(pipe_.get(), buffer_.data(), kChunk, nullptr, &read_) == 0 &&
            GetLastError() != ERROR_IO_PENDING) {
            close();
        }
    }

    void close() {
        isOpen_ = false;
        ResetEvent(event_.get());
    }

    Handle pipe_ = own();
    Handle event_ = own(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    std::vector<char> buffer_ = std::vector<char>(kChunk);
    OVERLAPPED read_{};
    bool isOpen_ = true;
};

} // namespace stencil
