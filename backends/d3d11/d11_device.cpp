#include "backends/backend.hpp"
#include "backends/d3d11/d11_pass.hpp"
#include "backends/d3d11/d11_transfers.hpp"

#include <utility>

namespace stencil::d3d11 {
namespace {

class D3d11Job final : public Pending {
  public:
    D3d11Job(Shared& shared, const Job& job) : job_(shared, job.scene) {
        if (std::exchange(shared.hasUnfinishedJob, true) || job.scene.route.freshContext) {
            shared.immediate.clearState();
        }
        Overloaded run{[&](const Pass& pass) { runPass(job_, pass); },
                       [&](const auto& transfer) { runTransfer(job_, transfer); }};
        forEachOperation(job.scene, job_.list, run);
        for (const Read& read : job.reads) {
            // One copy holds both depth and stencil.
            const bool isCopied = !reads_.empty() && reads_.back().first == Read{read.place} &&
                                  read.aspect == Aspect::Depth;
            reads_.emplace_back(read, isCopied ? reads_.back().second : copyToStaging(job_, read));
        }
        RECORDED(shared.immediate, Flush)();
        shared.hasUnfinishedJob = false;
    }

    Frame collect() override {
        Frame frame;
        for (const auto& [read, staging] : reads_) {
            frame.surfaces.push_back(readStaging(job_, read, *staging.Get()));
        }
        // By now the work is done, so there is no need to poll.
        frame.measurements = job_.readMeasurements();
        job_.shared.adapter.checkNotRemoved();
        return frame;
    }

  private:
    JobResources job_;
    std::vector<std::pair<Read, ComPtr<ID3D11Texture2D>>> reads_;
};

class D3d11Device final : public Device {
  public:
    D3d11Device(int index, const DeviceOptions& options) : shared_(index, options.validate) {}

    const DeviceInfo& info() const override { return shared_.adapter.info; }
    const Capabilities& capabilities() const override { return shared_.adapter.capabilities; }
    std::vector<std::string> takeMessages() override { return shared_.adapter.takeMessages(); }
    std::unique_ptr<Pending> submit(const Job& job) override {
        return std::make_unique<D3d11Job>(shared_, job);
    }

  private:
    Shared shared_;
};

int count(Api /*api*/, const DeviceOptions& /*options*/) { return countAdapters(); }

std::unique_ptr<Device> open(Api /*api*/, int index, const DeviceOptions& options) {
    return std::make_unique<D3d11Device>(index, options);
}

} // namespace
} // namespace stencil::d3d11

stencil::Backend stencil::d3d11Backend() { return {d3d11::count, d3d11::open}; }
