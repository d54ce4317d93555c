#include "backends/vulkan/vk_pipelines.hpp"
#include "backends/vulkan/vk_resources.hpp"
#include "reference/sweep_tile.hpp"
#include "tools/benchmark/bare_loop.hpp"

namespace stencil::bench {
namespace {

using namespace vulkan;

/// It borrows the backend's code for what is made once, and for making a pipeline.
class BareVulkanLoop final : public BareLoop {
  public:
    BareVulkanLoop() {
        const auto vertices = tileVertices();
        std::memcpy(buffer_.data + kVertices, vertices.data(), std::span(vertices).size_bytes());
        const Upload upload{.stencil = Pattern{}, .depth = DepthPattern{}};
        writeTexels(upload, kArea, Format::D24S8, Aspect::Stencil, buffer_.data, kTile);
        writeTexels(upload, kArea, Format::D24S8, Aspect::Depth, buffer_.data + kDepths,
                    std::size_t{4} * kTile);
    }

    const std::uint8_t* render(const SweepSlice::Tile& tile) override {
        constexpr auto kLayout = vk::ImageLayout::eGeneral;
        const ImageUse anyUse{kLayout, vk::PipelineStageFlagBits::eAllCommands,
                              vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite};
        const auto region = [](vk::DeviceSize offset, Aspect aspect) {
            return vk::BufferImageCopy(offset, 0, 0, {toVk(aspect), 0, 0, 1}, {},
                                       {kTile, kTile, 1});
        };
        const Draw draw;
        const auto pipeline =
            pipelines_.get({{.state = &tile.state, .draw = &draw, .variant = {Effect::Absent}},
                            plainPass_,
                            kShape,
                            false});
        commands_.begin({});
        image_.prepare({commands_, false}, {}, anyUse);
        commands_.copyBufferToImage(*buffer_.handle, image_.handle(), kLayout,
                                    region(0, Aspect::Stencil));
        if (!std::exchange(hasDepth_, true)) {
            commands_.copyBufferToImage(*buffer_.handle, image_.handle(), kLayout,
                                        region(kDepths, Aspect::Depth));
        }
        image_.prepare({commands_, false}, {}, anyUse);
        commands_.beginRenderPass({*pass_, *framebuffer_, toVk(kArea)},
                                  vk::SubpassContents::eInline);
        commands_.bindPipeline(vk::PipelineBindPoint::eGraphics, *pipeline->handle);
        commands_.bindVertexBuffers(0, *buffer_.handle, kVertices);
        commands_.setViewport(0, vk::Viewport(0, 0, kTile, kTile, 0, 1));
        commands_.setScissor(0, toVk(kArea));
        for (int reference = 0; reference < kTile; ++reference) {
            commands_.setStencilReference(vk::StencilFaceFlagBits::eFrontAndBack, reference);
            commands_.draw(6, 1, firstVertexOf(tile, reference), 0);
        }
        commands_.endRenderPass();
        image_.prepare({commands_, false}, {}, anyUse);
        commands_.copyImageToBuffer(image_.handle(), kLayout, *buffer_.handle,
                                    region(kResult, Aspect::Stencil));
        commands_.end();
        adapter_.queue.submit(vk::SubmitInfo().setCommandBuffers(*commands_));
        adapter_.queue.waitIdle();
        return reinterpret_cast<const std::uint8_t*>(buffer_.data + kResult);
    }

  private:
    static constexpr Rect kArea{0, 0, kTile, kTile};
    static constexpr PassShape kShape{.format = Format::D24S8, .stencil = true, .depth = true};
    static constexpr vk::DeviceSize kResult = 1U << 16U;
    static constexpr vk::DeviceSize kDepths = 1U << 18U;
    static constexpr vk::DeviceSize kVertices = 1U << 19U;

    Instance instance_{false};
    Adapter adapter_{std::move(instance_.devices().front()), 0};
    Pipelines pipelines_{adapter_};
    Pass plainPass_{PassInfo({.targets = {{}}}, {})};
    Buffer buffer_{adapter_, 1U << 20U};
    Image image_{adapter_, {{.format = Format::D24S8, .width = kTile, .height = kTile}}};
    vk::raii::ImageView view_ = image_.view({}, 1, image_.aspects());
    vk::raii::RenderPass pass_ = makeRenderPass(adapter_.device, kShape, {});
    vk::raii::Framebuffer framebuffer_{
        adapter_.device, vk::FramebufferCreateInfo({}, *pass_, *view_, kTile, kTile, 1)};
    vk::raii::CommandPool pool_{
        adapter_.device,
        {vk::CommandPoolCreateFlagBits::eResetCommandBuffer, adapter_.queueFamily}};
    vk::raii::CommandBuffer commands_ = std::move(
        adapter_.device.allocateCommandBuffers({*pool_, vk::CommandBufferLevel::ePrimary, 1})
            .front());
    bool hasDepth_ = false;
};

} // namespace

std::unique_ptr<BareLoop> makeBareVulkanLoop() { return std::make_unique<BareVulkanLoop>(); }

} // namespace stencil::bench
