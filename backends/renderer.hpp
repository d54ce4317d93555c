#pragma once

#include "backends/plan.hpp"

#include <deque>

namespace stencil {

/// A scene on its way through a device.
class Rendering {
  public:
    Rendering(Device& device, Plan plan)
        : plan_(std::move(plan)), pending_(device.submit(plan_.job())) {}

    Frame finish() { return plan_.assemble(pending_->collect()); }

  private:
    Plan plan_;
    std::unique_ptr<Pending> pending_;
};

/// A device that takes whole scenes.
class Renderer {
  public:
    explicit Renderer(std::unique_ptr<Device> device) : device_(std::move(device)) {}

    Device& device() { return *device_; }
    /// `usable` is the device's capabilities, or a part of them. The scene must be valid, and need
    /// nothing beyond `usable`.
    std::unique_ptr<Rendering> start(const Scene& scene, const Capabilities& usable);
    /// Starts a scene before its turn. A later `start` of that scene, which must have the same
    /// `usable`, takes over the work, and drops what was sent ahead of it and never asked for.
    void sendAhead(const Scene& scene, const Capabilities& usable);
    Plan planOf(const Scene& scene, const Capabilities& usable);

  private:
    bool hasExactEdges(int samples);

    std::unique_ptr<Device> device_;
    std::deque<std::pair<Scene, std::unique_ptr<Rendering>>> sentAhead_;
    unsigned probedCounts_ = 1;
    unsigned exactEdges_ = 1;
};

} // namespace stencil
