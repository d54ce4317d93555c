#pragma once

#include "suite/run/worker.hpp"

#include <functional>

namespace stencil {

/// Runs cases with later ones already on their way, which saves a browser its round trips. If the
/// worker dies, any of them may be to blame, so each is then tried with none beside it.
class Overlap {
  public:
    explicit Overlap(std::function<Worker()> newWorker) : newWorker_(std::move(newWorker)) {}

    /// A death that none of the cases repeats stays with this one.
    Reply run(Worker& worker, Request request, std::vector<std::string> upcoming);

  private:
    Reply settleBlame(Request request, Reply death);

    std::function<Worker()> newWorker_;
    /// The result of an upcoming case that has turned out to be to blame.
    std::optional<Reply> culprit_;
};

} // namespace stencil
