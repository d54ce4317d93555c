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
        commands().resetQueryPool(*queries, 0, list.queries);
        drawing.queries = *queries;
        if (shared.adapter.capabilities.dialect.exactOcclusionCounts) {
            drawing.queryFlags = vk::QueryControlFlagBits::ePrecise;
        }
    }
    if (list.marks > 0) {
        const std::size_t size = list.marks * sizeof(std::uint32_t);
        marks = downloads.take(size);
        std::memset(marks.data(), 0, size);
    }
}

Image& JobResources::image(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    std::shared_ptr<Image>& image = images_[{place.target, isColor}];
    if (!image) {
        const Target& target = scene.targetOf(place);
        const ImageKey key{target, isColor, isFetched(scene, place.target, isColor)};
        const auto make = [&] { return Image(shared.adapter, key); };
        image = scene.route.reuseTargets ? shared.images.take(key, make)
                                         : std::make_shared<Image>(make());
        image->forgetContents();
    }
    return *image;
}

ImageUse JobResources::routed(ImageUse use) const {
    if (scene.route.generalLayout) {
        use.layout = vk::ImageLayout::eGeneral;
    }
    return use;
}

vk::DescriptorSet JobResources::allocateSet(Effect effect) {
    constexpr std::uint32_t kSetsInPool = 32;
    const vk::raii::Device& device = shared.adapter.device;
    if (sets_++ % kSetsInPool == 0) {
        const std::array<vk::DescriptorPoolSize, 2> sizes{
            {{vk::DescriptorType::eCombinedImageSampler, kSetsInPool},
             {vk::DescriptorType::eStorageBuffer, kSetsInPool}}};
        descriptorPools_.emplace_back(device, vk::DescriptorPoolCreateInfo({}, kSetsInPool, sizes));
    }
    const vk::DescriptorSetLayout layout = shared.pipelines.setLayout(effect);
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
        primary_->commands.begin({vk::CommandBufferUsageFlagBits::eOneTimeSubmit});
    }
    return *primary_;
}

void JobResources::submit() {
    const Adapter& adapter = shared.adapter;
    const vk::CommandBuffer recorded = *commands();
    commands().end();
    primary_ = nullptr;
    for (const auto* arena : {&uploads, &downloads}) {
        for (const std::shared_ptr<Buffer>& buffer : arena->buffers()) {
            adapter.device.flushMappedMemoryRanges(buffer->wholeRange());
        }
    }
    vk::raii::Fence fence(adapter.device, vk::FenceCreateInfo());
    adapter.queue.submit(vk::SubmitInfo().setCommandBuffers(recorded), *fence);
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
