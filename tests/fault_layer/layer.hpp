#pragma once

#include "tests/fault_layer/fault.hpp"
#include "tests/layer_chain/chain.hpp"

#include <thread>

namespace stencil::faults {

using namespace layers;

struct CommandBuffer : Recording {
    bool passTakesCommands = false;
    int passes = 0;
};

struct ImageFacts {
    ImageShape shape;
    bool used = false;
    /// The stencil that the image's latest use cleared, if that was a clear outside a pass.
    std::optional<VkImageSubresourceRange> justCleared;
    /// The image's latest use was as a pass's stencil attachment.
    bool justRendered = false;
    std::optional<VkImageViewCreateInfo> lastStencilView;

    void forgetLatestUse() {
        justCleared.reset();
        justRendered = false;
    }
};

struct Layer {
    Registry<VkCommandBuffer, CommandBuffer> commandBuffers;
    Registry<VkImage, ImageFacts> images;
    Registry<VkImageView, ViewFacts> views;
    std::thread::id firstThread;
};
Layer& layer();

void interceptPipelines(Interceptions& all);
void interceptClears(Interceptions& all);
void interceptDraws(Interceptions& all);
void interceptPasses(Interceptions& all);
void interceptTransfers(Interceptions& all);

void sendHeldClear(VkCommandBuffer commands);

} // namespace stencil::faults
