#include "backends/vulkan/vk_job.hpp"

namespace stencil::vulkan {
namespace {

bool isTransferred(const Scene& scene, int target) {
    return std::any_of(scene.commands.begin(), scene.commands.end(), [&](const Command& command) {
        bool isNamed = false;
        forEachPlace(command, [&](const Place& place) { isNamed |= place.target == target; });
        return isNamed && !std::holds_alternative<BeginPass>(command) &&
               !std::holds_alternative<Draw>(command);
    });
}

} // namespace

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
    drawing.invertsConditions = scene.route.invertedConditions;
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
        ImageKey key{target, isColor, isFetched(scene, place.target, isColor),
                     !isColor && isInputAttachment(list, place.target), scene.route};
        // No read copies from a multisampled image.
        key.isTransient = scene.route.memory == ImageMemory::Transient && !isColor &&
                          target.samples > 1 && !key.fetched && !isTransferred(scene, place.target);
        key.isOneDimensional = !isColor && hasOneDimensionalImages(scene);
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

Image& JobResources::newDepthStencilImage(const Rect& extent, Format format, int samples) {
    const Target target{
        .format = format, .width = extent.width, .height = extent.height, .samples = samples};
    return ownImages_.emplace_back(shared.adapter,
                                   ImageKey{.target = target, .route = scene.route});
}

Image& JobResources::newByteImage(const Rect& extent, int layers) {
    return ownImages_.emplace_back(
        shared.adapter,
        ImageKey{.target = {.width = extent.width, .height = extent.height, .layers = layers},
                 .isColor = true,
                 .colorFormat = vk::Format::eR8Uint,
                 .isOneDimensional = hasOneDimensionalImages(scene)});
}

void JobResources::writeLowerNeighbours() {
    if (scene.route.memory == ImageMemory::Offset) {
        for (const auto& [key, image] : images_) {
            image->writeNeighbour(commands());
        }
    }
}

vk::ImageView JobResources::attachmentView(const Image& image, const Place& place, int layers) {
    return **attachmentViews_.get({&image, place, layers},
                                  [&] { return image.view(place, layers, image.aspects()); });
}

vk::RenderPass JobResources::renderPass(const PassShape& shape, const PassOps& ops) {
    return **passes_.get({shape, ops},
                         [&] { return makeRenderPass(shared.adapter.device, shape, ops); });
}

vk::Framebuffer JobResources::framebuffer(const vk::FramebufferCreateInfo& info,
                                          const std::vector<vk::ImageView>& views) {
    return **framebuffers_.get({info.renderPass, views, {info.width, info.height, info.layers}},
                               [&] { return vk::raii::Framebuffer(shared.adapter.device, info); });
}

ImageUse JobResources::routed(ImageUse use) const {
    using enum vk::ImageLayout;
    const bool isGeneric = scene.route.commands2 && !scene.route.separateLayouts;
    // Validation wrongly reports a mismatch if a secondary buffer samples in the generic layout.
    const bool hasSecondaries =
        scene.route.recording != Recording::Primary || scene.route.alternateSecondary;
    if (scene.route.generalLayout) {
        use.layout = eGeneral;
    } else if (isGeneric && (use.layout == eDepthStencilAttachmentOptimal ||
                             use.layout == eColorAttachmentOptimal)) {
        use.layout = eAttachmentOptimal;
    } else if (isGeneric && (use.layout == eDepthStencilReadOnlyOptimal ||
                             (use.layout == eShaderReadOnlyOptimal && !hasSecondaries))) {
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
    using enum vk::CommandPoolCreateFlagBits;
    const vk::CommandPoolCreateInfo info(scene.route.rerecord ? eResetCommandBuffer : eTransient,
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

Commands JobResources::commands() {
    Commands::EventSource newEvent;
    // A second submission would find each event set already. And validation does not follow an
    // event back to a pass that began in another command buffer.
    if (scene.route.events && !scene.route.resubmit &&
        scene.route.split != PassSplit::SuspendedAcrossBuffers) {
        newEvent = [this] {
            return *events_.emplace_back(shared.adapter.device, vk::EventCreateInfo());
        };
    }
    return {primary().commands, scene.route.commands2, std::move(newEvent)};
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

void JobResources::rerecord() {
    StepRecorder& recorder = primary();
    submit();
    wait();
    recorder.forgetState();
    recorder.commands.begin({bufferUsage()});
    primary_ = &recorder;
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
