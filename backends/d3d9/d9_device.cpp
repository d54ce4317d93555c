#include "backends/backend.hpp"
#include "backends/d3d9/d9_pass.hpp"

namespace stencil::d3d9 {
namespace {

/// A reset needs every resource gone, so a job is done before the next one starts.
class FinishedJob final : public Pending {
  public:
    explicit FinishedJob(Frame frame) : frame_(std::move(frame)) {}
    Frame collect() override { return std::move(frame_); }

  private:
    Frame frame_;
};

Frame runOnce(Session& session, const Job& job) {
    JobResources resources(session, job.scene);
    resources.bindBuffers();
    Overloaded run{[&](const Pass& pass) { runPass(resources, pass); },
                   [&](const ClearImage& clear) { clearImage(resources, clear); },
                   [&](const auto& transfer) { resources.run(transfer); }};
    forEachOperation(job.scene, resources.list, run);
    Frame frame;
    for (const Read& read : job.reads) {
        frame.surfaces.push_back(resources.read(read));
    }
    // By now the work is done, so there is no need to poll.
    frame.measurements = resources.readMeasurements();
    session.checkNotLost();
    return frame;
}

/// A device without Ex may be lost at any time, and then the job is run again.
Frame runOn(Session& session, const Job& job) {
    constexpr int kMostLosses = 3;
    for (int losses = 0;; ++losses) {
        try {
            return runOnce(session, job);
        } catch (const std::runtime_error&) {
            // On a lost device, a call may fail with any code.
            if (!session.needsReset()) {
                throw;
            }
        }
        if (losses == kMostLosses) {
            throw DeviceLost("it was lost again after each reset");
        }
        session.reset();
    }
}

class D3d9Device final : public Device {
  public:
    explicit D3d9Device(int index) : adapter_(index), usual_(adapter_, adapter_.hasEx()) {}

    const DeviceInfo& info() const override { return adapter_.info; }
    const Capabilities& capabilities() const override { return adapter_.capabilities; }
    std::vector<std::string> takeMessages() override { return {}; }

    std::unique_ptr<Pending> submit(const Job& job) override {
        if (job.scene.route.resetDevice) {
            return std::make_unique<FinishedJob>(runOn(justReset(job.scene), job));
        }
        if (job.scene.route.freshContext) {
            Session fresh(adapter_, adapter_.hasEx());
            return std::make_unique<FinishedJob>(runOn(fresh, job));
        }
        return std::make_unique<FinishedJob>(runOn(usual_, job));
    }

  private:
    /// Only a device without Ex gets its default state back by a reset.
    Session& justReset(const Scene& scene) {
        for (const Target& target : scene.targets) {
            if (target.format == Format::S8) {
                throw Unsupported("the device lacks: format s8 without Ex");
            }
        }
        if (!plain_) {
            plain_.emplace(adapter_, false);
        }
        plain_->states().spoilStencil();
        plain_->reset();
        return *plain_;
    }

    Adapter adapter_;
    Session usual_;
    std::optional<Session> plain_;
};

int count(Api /*api*/, const DeviceOptions& /*options*/) { return countAdapters(); }

std::unique_ptr<Device> open(Api /*api*/, int index, const DeviceOptions& options) {
    if (options.validate) {
        throw Unavailable(
            "--validate needs a debug layer, and Direct3D 9 has none that a program can read");
    }
    try {
        return std::make_unique<D3d9Device>(index);
    } catch (const DriverError& error) {
        throw Unavailable(error.what());
    } catch (const Unsupported& lack) {
        throw Unavailable(lack.what());
    }
}

} // namespace
} // namespace stencil::d3d9

stencil::Backend stencil::d3d9Backend() { return {d3d9::count, d3d9::open}; }
