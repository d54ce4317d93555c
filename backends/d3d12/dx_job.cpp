#include "backends/d3d12/dx_job.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {
namespace {

std::size_t countDepthStencilViews(const Scene& scene, const DrawList& list) {
    // Each target may have a neighbour in its heap.
    std::size_t count = list.passes.size() + scene.targets.size();
    for (const Command& command : scene.commands) {
        const auto* clear = std::get_if<ClearImage>(&command);
        count += clear != nullptr ? clear->levels : 0;
    }
    return count;
}

std::size_t countShaderViews(const DrawList& list) {
    // The two null views, and the one of the marks.
    std::size_t count = 3;
    for (const Pass& pass : list.passes) {
        count += std::count_if(pass.steps.begin(), pass.steps.end(), [](const Step& step) {
            return step.variant.effect == Effect::Fetch;
        });
    }
    return count;
}

std::shared_ptr<DescriptorHeap> takeShaderViews(Shared& device, const DrawList& list) {
    constexpr std::size_t kSmallestHeap = 1024;
    const std::size_t size = std::max(std::bit_ceil(countShaderViews(list)), kSmallestHeap);
    std::shared_ptr<DescriptorHeap> heap = device.shaderViews.take(size, [&] {
        return DescriptorHeap(device.adapter, D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV, size);
    });
    heap->reuse();
    return heap;
}

std::function<Buffer(std::size_t)> buffersIn(const Adapter& adapter, D3D12_HEAP_TYPE heap) {
    return [&adapter, heap](std::size_t size) { return Buffer(adapter, size, heap); };
}

/// The attachments of a draw must be of one kind, so colour has to fit too.
bool hasOnlyOneDimensionalImages(const Scene& scene) {
    bool fits = hasOneDimensionalImages(scene);
    for (int index = 0; fits && std::cmp_less(index, scene.targets.size()); ++index) {
        const Target& target = scene.targets[index];
        fits =
            target.height * target.layers * target.samples == 1 && !isFetched(scene, index, true);
    }
    return fits;
}

} // namespace

JobResources::JobResources(Shared& device, const Scene& jobScene)
    : shared(device), scene(jobScene), list(jobScene),
      uploads(device.uploads, buffersIn(device.adapter, D3D12_HEAP_TYPE_UPLOAD)),
      downloads(device.downloads, buffersIn(device.adapter, D3D12_HEAP_TYPE_READBACK)),
      renderTargetViews(device.adapter, D3D12_DESCRIPTOR_HEAP_TYPE_RTV, 2 * list.passes.size() + 1),
      shaderViews(takeShaderViews(device, list)),
      depthStencilViews_(device.adapter, D3D12_DESCRIPTOR_HEAP_TYPE_DSV,
                         countDepthStencilViews(scene, list)),
      isOneDimensional_(hasOnlyOneDimensionalImages(scene)) {
    check(RECORDED(shared.adapter.device, CreateFence)(0, D3D12_FENCE_FLAG_NONE,
                                                       IID_PPV_ARGS(&fence_)),
          "CreateFence");
    drawing.list = &list;
    drawing.vertices = uploads.store(list.vertices);
    drawing.indices = uploads.store(list.indices);
    drawing.arguments = uploads.store(list.arguments);
    drawing.conditions = uploads.store(std::vector<UINT64>{0, 1});
    drawing.invertsConditions = scene.route.invertedConditions;
    drawing.shaderViews = shaderViews->heap();
    prepareNullViews();
    prepareCounters();
    if (scene.route.vertexOutput == VertexOutput::Captured) {
        prepareCapture();
    }
}

JobResources::~JobResources() {
    if (submitted_ < recorders_.size()) {
        // Barriers were recorded and never ran, so pooled images are not in the states they claim.
        shared.images.clear();
    }

    try {
        wait();
    } catch (const std::runtime_error&) {
        // A device that is lost uses nothing any more.
        return;
    }
}

void JobResources::prepareNullViews() {
    ID3D12Device& device = *shared.adapter.device.Get();
    D3D12_SHADER_RESOURCE_VIEW_DESC source{DXGI_FORMAT_R8G8B8A8_UNORM,
                                           D3D12_SRV_DIMENSION_TEXTURE2D,
                                           D3D12_DEFAULT_SHADER_4_COMPONENT_MAPPING};
    source.Texture2D = {0, 1, 0, 0};
    RECORDED(device, CreateShaderResourceView)(nullptr, &source, shaderViews->next());
    drawing.noSource = shaderViews->lastForShaders();
    const D3D12_UNORDERED_ACCESS_VIEW_DESC buffer{DXGI_FORMAT_R32_UINT, D3D12_UAV_DIMENSION_BUFFER};
    RECORDED(device, CreateUnorderedAccessView)(nullptr, nullptr, &buffer, shaderViews->next());
    drawing.noMarks = shaderViews->lastForShaders();
}

void JobResources::prepareCounters() {
    ID3D12Device& device = *shared.adapter.device.Get();
    if (list.queries > 0) {
        const D3D12_QUERY_HEAP_DESC heap{D3D12_QUERY_HEAP_TYPE_OCCLUSION, list.queries};
        check(RECORDED(device, CreateQueryHeap)(&heap, IID_PPV_ARGS(&queries)), "CreateQueryHeap");
        drawing.queries = queries.Get();
    }
    if (list.marks > 0) {
        const std::size_t size = list.marks * sizeof(std::uint32_t);
        const Slice zeros = uploads.store(std::vector<std::uint32_t>(list.marks));
        marks = newDeviceBuffer(size);
        RECORDED(commands(), CopyBufferRegion)
        (marks, 0, zeros.buffer->resource.Get(), zeros.offset, size);
        transition(commands(), marks, D3D12_RESOURCE_STATE_COPY_DEST,
                   D3D12_RESOURCE_STATE_UNORDERED_ACCESS);
        D3D12_UNORDERED_ACCESS_VIEW_DESC view{DXGI_FORMAT_R32_UINT, D3D12_UAV_DIMENSION_BUFFER};
        view.Buffer = {0, list.marks};
        RECORDED(device, CreateUnorderedAccessView)(marks, nullptr, &view, shaderViews->next());
        marksView = shaderViews->lastForShaders();
    }
}

/// All draws append to one buffer. Once it is full they are still rasterised.
void JobResources::prepareCapture() {
    const Slice zero = uploads.store(std::vector<UINT64>{0});
    ID3D12Resource* buffer = newDeviceBuffer(kCapturedBytes + sizeof(UINT64));
    RECORDED(commands(), CopyBufferRegion)
    (buffer, kCapturedBytes, zero.buffer->resource.Get(), zero.offset, sizeof(UINT64));
    transition(commands(), buffer, D3D12_RESOURCE_STATE_COPY_DEST, D3D12_RESOURCE_STATE_STREAM_OUT);
    drawing.capture = buffer;
}

Image& JobResources::image(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    std::shared_ptr<Image>& image = images_[{place.target, isColor}];
    if (!image) {
        const Route route = isColor ? Route{} : scene.route;
        // Enhanced barriers have other rules for aliasing.
        const bool shares = isShared(route.memory) && !route.commands2;
        const ImageKey key{scene.targetOf(place),
                           isColor,
                           isFetched(scene, place.target, isColor),
                           route.placedResources || shares,
                           route.commands2,
                           shares ? route.memory : ImageMemory::Own,
                           isOneDimensional_};
        const auto make = [&] { return Image(shared.adapter, key); };
        image = scene.route.reuseTargets && !shares ? shared.images.take(key, make)
                                                    : std::make_shared<Image>(make());
        if (key.memory == ImageMemory::Aliased) {
            writeNeighbourOf(*image);
            image->takeOverFromNeighbour(commands());
        }
    }
    return *image;
}

Image& JobResources::newColorImage(const Place& like) {
    return ownImages_.emplace_back(shared.adapter, ImageKey{.target = colorLike(scene, like),
                                                            .isColor = true,
                                                            .isOneDimensional = isOneDimensional_});
}

void JobResources::writeLowerNeighbours() {
    for (const auto& [key, image] : images_) {
        if (image->neighbour() != nullptr && scene.route.memory == ImageMemory::Offset) {
            writeNeighbourOf(*image);
        }
    }
}

void JobResources::writeNeighbourOf(Image& image) {
    Image& neighbour = *image.neighbour();
    const Target& target = neighbour.target();
    const D3D12_CPU_DESCRIPTOR_HANDLE view = depthStencilViews_.next();
    neighbour.writeDepthStencilView({}, target.layers, D3D12_DSV_FLAG_NONE, view);
    neighbour.prepare(commands(), D3D12_RESOURCE_STATE_DEPTH_WRITE);
    current().clear(view, target.has(Aspect::Stencil) ? std::optional(kDecoyStencil) : std::nullopt,
                    kDecoyDepth, {});
}

D3D12_CPU_DESCRIPTOR_HANDLE JobResources::depthStencilView(const Place& place, int layers,
                                                           D3D12_DSV_FLAGS flags) {
    const D3D12_CPU_DESCRIPTOR_HANDLE view = depthStencilViews_.next();
    image(place).writeDepthStencilView(place, layers, flags, view);
    return view;
}

ID3D12Resource* JobResources::newDeviceBuffer(std::size_t size) {
    ID3D12Resource* buffer =
        deviceBuffers_.emplace_back(shared.adapter, size, D3D12_HEAP_TYPE_DEFAULT).resource.Get();
    transition(commands(), buffer, D3D12_RESOURCE_STATE_COMMON, D3D12_RESOURCE_STATE_COPY_DEST);
    return buffer;
}

StepRecorder& JobResources::newRecorder() {
    return recorders_.emplace_back(shared.adapter, shared.pipelines,
                                   D3D12_COMMAND_LIST_TYPE_DIRECT);
}

StepRecorder& JobResources::current() {
    return recorders_.size() > submitted_ ? recorders_.back() : newRecorder();
}

void JobResources::submit() {
    std::vector<ID3D12CommandList*> lists;
    for (; submitted_ < recorders_.size(); ++submitted_) {
        check(RECORDED(recorders_[submitted_].list(), Close)(), "Close");
        lists.push_back(recorders_[submitted_].list().Get());
    }
    if (!lists.empty()) {
        RECORDED(shared.adapter.queue, ExecuteCommandLists)
        (static_cast<UINT>(lists.size()), lists.data());
        check(RECORDED(shared.adapter.queue, Signal)(fence_.Get(), submissions_ + 1), "Signal");
        ++submissions_;
    }
}

void JobResources::wait() {
    direct3d::recordHelper("waitFor", fence_.Get(), submissions_);
    if (fence_->GetCompletedValue() < submissions_) {
        waitFor(*fence_.Get(), submissions_);
    }
    if (const HRESULT reason = shared.adapter.device->GetDeviceRemovedReason(); FAILED(reason)) {
        throw DeviceLost(fmt::format("the device was removed, for reason {:#x}",
                                     static_cast<std::uint32_t>(reason)));
    }
}

} // namespace stencil::d3d12
