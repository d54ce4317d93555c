#include "backends/backend.hpp"
#include "backends/d3d12/dx_pass.hpp"
#include "backends/d3d12/dx_transfers.hpp"

namespace stencil::d3d12 {
namespace {

class D3d12Job final : public Pending {
  public:
    D3d12Job(Shared& shared, const Job& job) : job_(shared, job.scene) {
        Overloaded record{[&](const Pass& pass) { recordPass(job_, pass); },
                          [&](const Flush& flush) { submit(flush); },
                          [&](const auto& transfer) { recordTransfer(job_, transfer); }};
        forEachOperation(job.scene, job_.list, record);
        job_.writeLowerNeighbours();
        for (const Read& read : job.reads) {
            reads_.push_back(recordRead(job_, read));
        }
        readCounters();
        for (const std::shared_ptr<Buffer>& buffer : job_.downloads.buffers()) {
            buffer->remap(true);
        }
        job_.submit();
    }

    Frame collect() override {
        job_.wait();
        for (const std::shared_ptr<Buffer>& buffer : job_.downloads.buffers()) {
            buffer->remap(false);
        }
        Frame frame;
        for (const auto& [read, slice] : reads_) {
            frame.surfaces.push_back(read.decode(slice.data()));
        }
        frame.measurements = job_.list.measurements(
            {reinterpret_cast<const std::uint64_t*>(queryResults_.data()), job_.list.queries},
            marks_.data());
        return frame;
    }

  private:
    void submit(const Flush& flush) {
        job_.submit();
        if (flush.wait) {
            job_.wait();
        }
        if (job_.marks != nullptr) {
            // A buffer decays to the common state at the end of a submission.
            transition(job_.commands(), job_.marks, D3D12_RESOURCE_STATE_COMMON,
                       D3D12_RESOURCE_STATE_UNORDERED_ACCESS);
        }
    }

    void readCounters() {
        const std::size_t marksSize = job_.list.marks * sizeof(std::uint32_t);
        queryResults_ = job_.downloads.takeMarked(job_.list.queries * sizeof(UINT64));
        marks_ = job_.downloads.takeMarked(marksSize);
        if (job_.queries != nullptr) {
            RECORDED(job_.commands(), ResolveQueryData)
            (job_.queries.Get(), D3D12_QUERY_TYPE_OCCLUSION, 0, job_.list.queries,
             queryResults_.buffer->resource.Get(), queryResults_.offset);
        }
        if (job_.marks != nullptr) {
            transition(job_.commands(), job_.marks, D3D12_RESOURCE_STATE_UNORDERED_ACCESS,
                       D3D12_RESOURCE_STATE_COPY_SOURCE);
            RECORDED(job_.commands(), CopyBufferRegion)
            (marks_.buffer->resource.Get(), marks_.offset, job_.marks, 0, marksSize);
        }
    }

    JobResources job_;
    std::vector<std::pair<TexelRead, Slice>> reads_;
    Slice queryResults_;
    Slice marks_;
};

class D3d12Device final : public Device {
  public:
    D3d12Device(int index, const DeviceOptions& options) : shared_(index, options.validate) {}

    const DeviceInfo& info() const override { return shared_.adapter.info; }
    const Capabilities& capabilities() const override { return shared_.adapter.capabilities; }
    std::vector<std::string> takeMessages() override { return shared_.adapter.takeMessages(); }
    std::unique_ptr<Pending> submit(const Job& job) override {
        return std::make_unique<D3d12Job>(shared_, job);
    }

  private:
    Shared shared_;
};

int count(Api /*api*/, const DeviceOptions& /*options*/) { return countAdapters(); }

std::unique_ptr<Device> open(Api /*api*/, int index, const DeviceOptions& options) {
    return std::make_unique<D3d12Device>(index, options);
}

} // namespace
} // namespace stencil::d3d12

stencil::Backend stencil::d3d12Backend() { return {d3d12::count, d3d12::open}; }
