#include "backends/d3d11/d11_job.hpp"

namespace stencil::d3d11 {
namespace {

template <class Value>
ComPtr<ID3D11Buffer> newBuffer(const Adapter& adapter, const std::vector<Value>& values,
                               D3D11_BUFFER_DESC description) {
    ComPtr<ID3D11Buffer> buffer;
    if (!values.empty()) {
        description.ByteWidth = static_cast<UINT>(std::span(values).size_bytes());
        const D3D11_SUBRESOURCE_DATA contents{values.data()};
        check(RECORDED(adapter.device, CreateBuffer)(&description, &contents, &buffer),
              "CreateBuffer");
    }
    return buffer;
}

} // namespace

Context Shared::newDeferredContext() {
    ComPtr<ID3D11DeviceContext> deferred;
    check(RECORDED(adapter.device, CreateDeferredContext)(0, &deferred), "CreateDeferredContext");
    return {adapter, objects, deferred};
}

JobResources::JobResources(Shared& device, const Scene& jobScene)
    : shared(device), scene(jobScene), list(jobScene) {
    const Adapter& adapter = shared.adapter;
    drawing = {
        &list, newBuffer(adapter, list.vertices, {.BindFlags = D3D11_BIND_VERTEX_BUFFER}),
        newBuffer(adapter, list.indices, {.BindFlags = D3D11_BIND_INDEX_BUFFER}),
        newBuffer(adapter, list.arguments, {.MiscFlags = D3D11_RESOURCE_MISC_DRAWINDIRECT_ARGS})};
    prepareCounters();
}

void JobResources::prepareCounters() {
    ID3D11Device& device = *shared.adapter.device.Get();
    drawing.queries.resize(list.queries);
    for (ComPtr<ID3D11Query>& query : drawing.queries) {
        const D3D11_QUERY_DESC occlusion{D3D11_QUERY_OCCLUSION};
        check(RECORDED(device, CreateQuery)(&occlusion, &query), "CreateQuery");
    }
    if (list.marks > 0) {
        marks_ = newBuffer(shared.adapter, std::vector<std::uint32_t>(list.marks),
                           {.BindFlags = D3D11_BIND_UNORDERED_ACCESS});
        D3D11_UNORDERED_ACCESS_VIEW_DESC view{DXGI_FORMAT_R32_UINT, D3D11_UAV_DIMENSION_BUFFER};
        view.Buffer = {0, list.marks};
        check(RECORDED(device, CreateUnorderedAccessView)(marks_.Get(), &view, &marksView_),
              "CreateUnorderedAccessView");
    }
}

const Image& JobResources::image(const Place& place, Aspect aspect) {
    const bool isColor = aspect == Aspect::Color;
    std::shared_ptr<Image>& image = images_[{place.target, isColor}];
    if (!image) {
        const ImageKey key{scene.targetOf(place), isColor, isFetched(scene, place.target, isColor)};
        const auto make = [&] { return Image(shared.adapter, key); };
        image = scene.route.reuseTargets ? shared.images.take(key, make)
                                         : std::make_shared<Image>(make());
    }
    return *image;
}

std::vector<std::uint64_t> JobResources::readMeasurements() const {
    const Adapter& adapter = shared.adapter;
    std::vector<std::uint64_t> counts(list.queries);
    for (std::size_t i = 0; i < counts.size(); ++i) {
        adapter.waitFor(*drawing.queries[i].Get(), &counts[i], sizeof counts[i]);
    }
    if (marks_ == nullptr) {
        return list.measurements(counts, nullptr);
    }
    // It starts as marks, so that a copy that does nothing cannot pass for a draw that marks none.
    const ComPtr<ID3D11Buffer> staging =
        newBuffer(adapter, std::vector<std::uint32_t>(list.marks, 1),
                  {.Usage = D3D11_USAGE_STAGING, .CPUAccessFlags = D3D11_CPU_ACCESS_READ});
    RECORDED(adapter.immediate, CopyResource)(staging.Get(), marks_.Get());
    return list.measurements(counts, Mapping(adapter, *staging.Get()).data());
}

Mapping::Mapping(const Adapter& adapter, ID3D11Resource& staging)
    : context_(*adapter.immediate.Get()), staging_(staging) {
    check(RECORDED(context_, Map)(&staging, 0, D3D11_MAP_READ, 0, &mapped_), "Map");
}

} // namespace stencil::d3d11
