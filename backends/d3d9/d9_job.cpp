#include "backends/d3d9/d9_job.hpp"

#include "backends/texels.hpp"

#include <cstring>

namespace stencil::d3d9 {
namespace {

template <class Value> UINT bytesOf(const std::vector<Value>& values) {
    return static_cast<UINT>(std::span(values).size_bytes());
}

template <class Buffer, class Value> void fill(Buffer& buffer, const std::vector<Value>& values) {
    void* data = nullptr;
    check(buffer.Lock(0, 0, &data, 0), "Lock");
    std::memcpy(data, values.data(), bytesOf(values));
    check(buffer.Unlock(), "Unlock");
    direct3d::recordHelper("fillBuffer", &buffer, values.data(), bytesOf(values));
}

} // namespace

JobResources::JobResources(Session& jobSession, const Scene& jobScene)
    : session(jobSession), scene(jobScene), list(jobScene), geometry(list) {
    for (const Target& target : scene.targets) {
        surfaces_.push_back(session.surfacesOf(target, scene.route.reuseTargets));
    }
}

void JobResources::bindBuffers() {
    IDirect3DDevice9& device = session.device();
    check(RECORDED(device, CreateVertexBuffer)(bytesOf(geometry.vertices), D3DUSAGE_WRITEONLY,
                                               ScreenVertex::kFormat, D3DPOOL_DEFAULT, &vertices_,
                                               nullptr),
          "CreateVertexBuffer");
    fill(*vertices_.Get(), geometry.vertices);
    check(RECORDED(device, SetFVF)(ScreenVertex::kFormat), "SetFVF");
    check(RECORDED(device, SetStreamSource)(0, vertices_.Get(), 0, sizeof(ScreenVertex)),
          "SetStreamSource");
    if (!list.indices.empty()) {
        check(RECORDED(device, CreateIndexBuffer)(bytesOf(list.indices), D3DUSAGE_WRITEONLY,
                                                  D3DFMT_INDEX32, D3DPOOL_DEFAULT, &indices_,
                                                  nullptr),
              "CreateIndexBuffer");
        fill(*indices_.Get(), list.indices);
        check(RECORDED(device, SetIndices)(indices_.Get()), "SetIndices");
    }
}

/// Only S8_LOCKABLE comes here.
void JobResources::run(const Upload& upload) {
    const SurfaceLock lock(*surfaces(upload.at).depthStencil(upload.at), 0);
    writeMappedTexels(upload, scene.extentOf(upload.at), Format::S8, Aspect::Stencil, lock.data(),
                      lock.pitch());
}

void JobResources::run(const Copy& copy) {
    check(RECORDED(session.device(), StretchRect)(surfaces(copy.from).depthStencil(copy.from),
                                                  nullptr, surfaces(copy.to).depthStencil(copy.to),
                                                  nullptr, D3DTEXF_NONE),
          "StretchRect");
}

/// To ask for a query's result is the only way to flush.
void JobResources::run(const Flush& flush) const {
    ComPtr<IDirect3DQuery9> event;
    const HRESULT made = RECORDED(session.device(), CreateQuery)(D3DQUERYTYPE_EVENT, &event);
    if (made == D3DERR_NOTAVAILABLE) {
        throw Unsupported("the device lacks: event queries");
    }
    check(made, "CreateQuery");
    check(RECORDED(event, Issue)(D3DISSUE_END), "Issue");
    direct3d::recordHelper("flushBy", event.Get(), flush.wait);
    BOOL isDone = FALSE;
    if (flush.wait) {
        Session::waitFor(*event.Get(), &isDone, sizeof isDone);
    } else {
        check(event->GetData(&isDone, sizeof isDone, D3DGETDATA_FLUSH), "GetData");
    }
}

Surface JobResources::read(const Read& read) {
    const Rect extent = scene.extentOf(read.place);
    if (read.aspect == Aspect::Stencil) {
        const SurfaceLock lock(*surfaces(read.place).depthStencil(read.place), D3DLOCK_READONLY);
        return TexelRead{read.place, read.aspect, Format::S8, extent, lock.pitch()}.decode(
            lock.data());
    }
    ComPtr<IDirect3DSurface9> copy;
    check(RECORDED(session.device(), CreateOffscreenPlainSurface)(
              extent.width, extent.height, toDx(Format::None), D3DPOOL_SYSTEMMEM, &copy, nullptr),
          "CreateOffscreenPlainSurface");
    check(RECORDED(session.device(), GetRenderTargetData)(surfaces(read.place).color(read.place),
                                                          copy.Get()),
          "GetRenderTargetData");
    const SurfaceLock lock(*copy.Get(), D3DLOCK_READONLY);
    return TexelRead{read.place, read.aspect, Format::None, extent, lock.pitch(), 0, true}.decode(
        lock.data());
}

IDirect3DQuery9& JobResources::newOcclusionQuery() {
    ComPtr<IDirect3DQuery9> query;
    const HRESULT made = RECORDED(session.device(), CreateQuery)(D3DQUERYTYPE_OCCLUSION, &query);
    if (made == D3DERR_NOTAVAILABLE) {
        throw Unsupported("the device lacks: occlusion queries");
    }
    check(made, "CreateQuery");
    measurements_.emplace_back(query);
    return *query.Get();
}

void JobResources::noteRefusal(bool wasRefused) {
    measurements_.emplace_back(std::in_place_type<bool>, wasRefused);
}

std::vector<std::uint64_t> JobResources::readMeasurements() const {
    std::vector<std::uint64_t> values;
    for (const Measurement& measurement : measurements_) {
        DWORD value = 0;
        if (const auto* query = std::get_if<ComPtr<IDirect3DQuery9>>(&measurement)) {
            Session::waitFor(*query->Get(), &value, sizeof value);
            direct3d::recordHelper("countOf", query->Get());
        } else {
            value = std::get<bool>(measurement) ? 1 : 0;
        }
        values.push_back(value);
    }
    return values;
}

} // namespace stencil::d3d9
