#include "backends/backend.hpp"
#include "backends/vulkan/vk_pass.hpp"
#include "backends/vulkan/vk_transfers.hpp"

namespace stencil::vulkan {
namespace {

template <class Call> auto withOwnErrors(const Call& call) {
    try {
        return call();
    } catch (const vk::SystemError& error) {
        const auto result = static_cast<vk::Result>(error.code().value());
        if (result == vk::Result::eErrorOutOfHostMemory ||
            result == vk::Result::eErrorOutOfDeviceMemory) {
            throw OutOfMemory(error.what());
        }
        if (result == vk::Result::eErrorDeviceLost) {
            throw DeviceLost(error.what());
        }
        throw DriverError(error.what());
    }
}

class VulkanJob final : public Pending {
  public:
    VulkanJob(Shared& shared, const Job& job, bool drawsNothing)
        : job_(shared, job.scene), drawsNothing_(drawsNothing) {
        Overloaded record{[&](const Pass& pass) { recordPass(job_, pass); },
                          [&](const Flush& flush) {
                              job_.submit();
                              if (flush.wait) {
                                  job_.wait();
                              }
                          },
                          [&](const auto& transfer) { recordTransfer(job_, transfer); }};
        forEachOperation(job.scene, job_.list, record);
        job_.writeLowerNeighbours();
        for (const Read& read : job.reads) {
            reads_.push_back(recordRead(job_, read));
        }
        job_.commands().barrier(
            vk::PipelineStageFlagBits::eTransfer | vk::PipelineStageFlagBits::eFragmentShader,
            vk::PipelineStageFlagBits::eHost,
            vk::MemoryBarrier(vk::AccessFlagBits::eTransferWrite | vk::AccessFlagBits::eShaderWrite,
                              vk::AccessFlagBits::eHostRead));
        job_.submit();
        if (job.scene.route.resubmit) {
            runAgain();
        }
    }

    Frame collect() override {
        return withOwnErrors([&] {
            awaitDownloads();
            Frame frame;
            for (const auto& [read, slice] : reads_) {
                frame.surfaces.push_back(read.decode(slice.data()));
            }
            frame.measurements = job_.list.measurements(
                queryResults(), job_.list.marks > 0 ? job_.marks.data() : nullptr);
            return frame;
        });
    }

  private:
    void awaitDownloads() {
        job_.wait();
        for (const std::shared_ptr<Buffer>& buffer : job_.downloads.buffers()) {
            job_.shared.adapter.device.invalidateMappedMemoryRanges(buffer->wholeRange());
        }
    }

    /// What the first run left must not stand in for the second's results.
    void runAgain() {
        awaitDownloads();
        for (const auto& [read, slice] : reads_) {
            transcript::fillMapped(slice.data(), read.pitch * read.extent.height, 0xCD);
        }
        if (job_.list.marks > 0) {
            transcript::fillMapped(job_.marks.data(), job_.list.marks * sizeof(std::uint32_t), 0);
        }
        job_.resubmit();
    }

    std::vector<std::uint64_t> queryResults() const {
        const std::uint32_t count = job_.list.queries;
        // Where nothing is drawn, no query ever ends.
        if (count == 0 || drawsNothing_) {
            return std::vector<std::uint64_t>(count);
        }
        return job_.queries
            .getResults<std::uint64_t>(
                0, count, count * sizeof(std::uint64_t), sizeof(std::uint64_t),
                vk::QueryResultFlagBits::e64 | vk::QueryResultFlagBits::eWait)
            .second;
    }

    JobResources job_;
    bool drawsNothing_;
    std::vector<std::pair<TexelRead, Slice>> reads_;
};

class VulkanDevice final : public Device {
  public:
    VulkanDevice(int index, const DeviceOptions& options)
        : instance_(options.validate),
          shared_(std::move(instance_.devices().at(index)), instance_.knownPatch()),
          drawsNothing_(options.drawsNothing) {
        shared_.adapter.info.index = index;
    }

    const DeviceInfo& info() const override { return shared_.adapter.info; }
    const Capabilities& capabilities() const override { return shared_.adapter.capabilities; }
    std::vector<std::string> takeMessages() override { return instance_.takeMessages(); }
    std::unique_ptr<Pending> submit(const Job& job) override {
        instance_.beginScene(job.scene);
        return withOwnErrors(
            [&] { return std::make_unique<VulkanJob>(shared_, job, drawsNothing_); });
    }

  private:
    Instance instance_;
    Shared shared_;
    bool drawsNothing_;
};

int count(Api /*api*/, const DeviceOptions& options) {
    return static_cast<int>(Instance(options.validate).devices().size());
}

std::unique_ptr<Device> open(Api /*api*/, int index, const DeviceOptions& options) {
    try {
        return std::make_unique<VulkanDevice>(index, options);
    } catch (const vk::SystemError& error) {
        throw Unavailable(error.what());
    }
}

} // namespace
} // namespace stencil::vulkan

stencil::Backend stencil::vulkanBackend() { return {vulkan::count, vulkan::open}; }
