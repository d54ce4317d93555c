#include "backends/vulkan/vk_job.hpp"

namespace stencil::vulkan {

JobResources::JobResources(Shared& device, const Scene& jobScene)
    : shared(device), scene(jobScene), list(jobScene),
      uploads(device.buffers, [&device](std::size_t size) { return Buffer(device.adapter, size); }),
      downloads(device.buffers,
                [&device](std::size_t size) { return Buffer(device.adapter, size); }) {
    drawing.list = &list;
    drawing.vertices = uploads.store(list.vertices);
    drawing.indices = uploads.store(list.indices);
    drawing.arguments = uploads.store(list.arguments);
    drawing.conditions = uploads.store(std::vector<std::uint32_t>{0, 1});
    prepareCounters();
}

JobResources::~JobResources() {
    // Through the C function, which cannot throw: after an error there is nothing left to wait for.
    const vk::raii::Device& device = shared.adapter.device;
    for (const vk::raii::Fence& fence : fences_) {
        const VkFence handle = *fence;
        device.getDispatcher()->vkWaitForFences(*device, 1, &handle, VK_TRUE, UINT64_MAX);
    }
}

void JobResources::prepareCounters() {
    if (list.queries > 0) {
        queries = vk::raii::QueryPool(
            shared.adapter.device,
            vk::QueryPoolCreateInfo({}, vk::QueryType::eOcclusion, list.queries));
        commands()->resetQueryPool(*queries, 0, list.queries);
        drawing.queries = *queries;
        if (shared.adapter.capabilities.dialect.exactOcclusionCounts) {
            drawing.queryFlags = vk::QueryControlFlagBits::ePrecise;
        }
    }
    if (list.marks > 0) {
        const std::size_t size = list.marks * sizeof(std::uint32_t);
        marks = downloads.take(size);
        transcript::fillMapped(marks.data(), size, 0);
    }
}

Image& JobResources::image(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    std::shared_ptr<Image>& image = images_[{place.target, isColor}];
    if (!image) {
        const Target& target = scene.targetOf(place);
        const ImageKey key{target, isColor, isFetched(scene, place.target, isColor),
                           !isColor && isInputAttachment(list, place.target), scene.route};
        const auto make = [&] { return Image(shared.adapter, key); };
        image = scene.route.reuseTargets ? shared.images.take(key, make)
                                         : std::make_shared<Image>(make());
        image->forgetContents();
        if (scene.route.memory == ImageMemory::Aliased) {
            image->writeNeighbour(commands());
        }
    }
    return *image;
}

Image& JobResources::newLargerImage(const Rect& extent, int samples) {
    const int most = shared.adapter.capabilities.maxSize;
    const Target larger{.width = std::min(extent.width + 5, most),
                        .height = std::min(extent.height + 3, most),
                        .samples = samples};
    return ownImages_.emplace_back(
        shared.adapter, ImageKey{.target = larger, .isColor = true, .route = scene.route});
}

Image& JobResources::newByteImage(const Rect& extent, int layers) {
    return ownImages_.emplace_back(
        shared.adapter,
        ImageKey{.target = {.width = extent.width, .height = extent.height, .layers = layers},
                 .isColor = true,
                 .colorFormat = vk::Format::eR8Uint});
}

void JobResources::writeLowerNeighbours() {
    if (scene.route.memory == ImageMemory::Offset) {
        for (const auto& [key, image] : images_) {
            image->writeNeighbour(commands());
        }
    }
}

ImageUse JobResources::routed(ImageUse use) const {
    using enum vk::ImageLayout;
    const bool isGeneric = scene.route.commands2 && !scene.route.separateLayouts;
    if (scene.route.generalLayout) {
        use.layout = eGeneral;
    } else if (isGeneric && (use.layout == eDepthStencilAttachmentOptimal ||
                             use.layout == eColorAttachmentOptimal)) {
        use.layout = eAttachmentOptimal;
    } else if (isGeneric && (use.layout == eDepthStencilReadOnlyOptimal ||
                             use.layout == eShaderReadOnlyOptimal)) {
        use.layout = eReadOnlyOptimal;
    }
    return use;
}

vk::DescriptorSet JobResources::allocateSet(SetKind kind) {
    constexpr std::uint32_t kSetsInPool = 32;
    const vk::raii::Device& device = shared.adapter.device;
    if (sets_++ % kSetsInPool == 0) {
        std::array<vk::DescriptorPoolSize, kDescriptorTypes.size()> sizes;
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            sizes[i] = {kDescriptorTypes[i], kSetsInPool};
        }
        descriptorPools_.emplace_back(device, vk::DescriptorPoolCreateInfo({}, kSetsInPool, sizes));
    }
    const vk::DescriptorSetLayout layout = shared.pipelines.shaders.setLayout(kind);
    // The pool owns the set.
    return device.allocateDescriptorSets({*descriptorPools_.back(), layout}).front().release();
}

StepRecorder& JobResources::newRecorder(vk::CommandBufferLevel level, std::size_t thread) {
    const Adapter& adapter = shared.adapter;
    const vk::CommandPoolCreateInfo info(vk::CommandPoolCreateFlagBits::eTransient,
                                         adapter.queueFamily);
    const vk::raii::CommandPool& pool =
        commandPools_.try_emplace(thread, adapter.device, info).first->second;
    return recorders_.emplace_back(
        std::move(adapter.device.allocateCommandBuffers({*pool, level, 1}).front()),
        shared.pipelines);
}

StepRecorder& JobResources::primary() {
    if (primary_ == nullptr) {
        primary_ = &newRecorder(vk::CommandBufferLevel::ePrimary);
        primary_->commands.begin({bufferUsage()});
    }
    return *primary_;
}

vk::CommandBufferUsageFlags JobResources::bufferUsage() const {
    return scene.route.resubmit ? vk::CommandBufferUsageFlags()
                                : vk::CommandBufferUsageFlagBits::eOneTimeSubmit;
}

std::optional<bool> JobResources::idleCondition() const {
    return scene.route.failingCondition ? std::optional(false) : std::nullopt;
}

void JobResources::recordUnder(std::optional<bool> condition, const std::function<void()>& record) {
    if (condition) {
        commands()->beginConditionalRenderingEXT(drawing.conditionThat(*condition));
    }
    record();
    if (condition) {
        commands()->endConditionalRenderingEXT();
    }
}

void JobResources::endCommandBuffer() {
    batches_.back().push_back(*primary().commands);
    std::exchange(primary_, nullptr)->commands.end();
}

void JobResources::submit() {
    endCommandBuffer();
    send(batches_.back());
    batches_.emplace_back();
}

void JobResources::runOn(const OtherQueue& queue,
                         const std::function<void(const Commands&)>& record) {
    submit();
    wait();
    const vk::raii::Device& device = shared.adapter.device;
    const vk::raii::CommandPool pool(device, vk::CommandPoolCreateInfo({}, queue.family));
    const vk::raii::CommandBuffer buffer = std::move(
        device.allocateCommandBuffers({*pool, vk::CommandBufferLevel::ePrimary, 1}).front());
    buffer.begin({bufferUsage()});
    record({buffer, scene.route.commands2});
    buffer.end();
    vk::raii::Fence fence(device, vk::FenceCreateInfo());
    submitBatch(queue.handle, {*buffer}, *fence, scene.route.commands2);
    fences_.push_back(std::move(fence));
    wait();
}

void JobResources::resubmit() {
    for (std::size_t i = 0; i + 1 < batches_.size(); ++i) {
        send(batches_[i]);
    }
}

void JobResources::send(const std::vector<vk::CommandBuffer>& batch) {
    const Adapter& adapter = shared.adapter;
    for (const auto* arena : {&uploads, &downloads}) {
        for (const std::shared_ptr<Buffer>& buffer : arena->buffers()) {
            adapter.device.flushMappedMemoryRanges(buffer->wholeRange());
        }
    }
    vk::raii::Fence fence(adapter.device, vk::FenceCreateInfo());
    submitBatch(adapter.queue, batch, *fence, scene.route.commands2);
    fences_.push_back(std::move(fence));
}

void JobResources::wait() {
    const vk::raii::Device& device = shared.adapter.device;
    for (const vk::raii::Fence& fence : fences_) {
        if (device.waitForFences(*fence, VK_TRUE, UINT64_MAX) != vk::Result::eSuccess) {
            throw DeviceLost("vkWaitForFences timed out without a time limit");
        }
    }
    fences_.clear();
}

} // namespace stencil::vulkan
