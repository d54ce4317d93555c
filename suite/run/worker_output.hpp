#pragma once

#include <algorithm>
#include <string>

namespace stencil {

/// What a worker prints. Of more than 1 MiB, the middle is dropped: the start often has the first
/// sign of trouble, and the end has the last.
class WorkerOutput {
  public:
    void append(std::string_view text) {
        const std::size_t intoStart = std::min(text.size(), kHalf - start_.size());
        start_ += text.substr(0, intoStart);
        end_ += text.substr(intoStart);
        if (end_.size() > 2 * kHalf) {
            dropMiddle();
        }
        ofCase_ += text;
        ofCase_.erase(0, ofCase_.size() - std::min(ofCase_.size(), kLastBytes));
    }

    void beginCase() { ofCase_.clear(); }
    /// The end of what it has printed during this case, which is short enough for a message.
    const std::string& lastWords() const { return ofCase_; }

    std::string whole() {
        dropMiddle();
        return dropped_ == 0
                   ? start_ + end_
                   : start_ + "\n[" + std::to_string(dropped_) + " bytes are left out]\n" + end_;
    }

  private:
    static constexpr std::size_t kHalf = std::size_t{512} << 10U;
    static constexpr std::size_t kLastBytes = 1500;

    void dropMiddle() {
        const std::size_t excess = end_.size() - std::min(end_.size(), kHalf);
        end_.erase(0, excess);
        dropped_ += excess;
    }

    std::string start_;
    std::string end_;
    std::size_t dropped_ = 0;
    std::string ofCase_;
};

} // namespace stencil
