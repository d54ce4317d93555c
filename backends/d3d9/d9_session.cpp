#include "backends/d3d9/d9_session.hpp"

#include "backends/d3d9/d9_recorder.hpp"

#include <thread>

namespace stencil::d3d9 {

Session::Session(const Adapter& adapter, bool isEx)
    : adapter_(adapter), isEx_(isEx), device_(adapter.newDevice(isEx)) {
    startTranscript(device(), isEx);
    untilReset_.emplace(device());
}

std::shared_ptr<TargetSurfaces> Session::surfacesOf(const Target& target, bool mayReuse) {
    const auto make = [&] { return TargetSurfaces(device(), target); };
    return mayReuse ? untilReset_->surfaces.take(target, make)
                    : std::make_shared<TargetSurfaces>(make());
}

/// It also runs after a failure, so it checks no result.
void Session::unbind() const {
    device_->SetDepthStencilSurface(nullptr);
    if (ComPtr<IDirect3DSurface9> backBuffer;
        SUCCEEDED(device_->GetBackBuffer(0, 0, D3DBACKBUFFER_TYPE_MONO, &backBuffer))) {
        device_->SetRenderTarget(0, backBuffer.Get());
    }
    device_->SetStreamSource(0, nullptr, 0, 0);
    device_->SetIndices(nullptr);
}

void Session::waitFor(IDirect3DQuery9& query, void* result, DWORD size) {
    HRESULT status = S_FALSE;
    while ((status = query.GetData(result, size, D3DGETDATA_FLUSH)) == S_FALSE) {
        std::this_thread::yield();
    }
    check(status, "GetData");
}

void Session::checkNotLost() const {
    if (isEx_) {
        check(static_cast<IDirect3DDevice9Ex&>(device()).CheckDeviceState(nullptr),
              "CheckDeviceState");
    } else {
        check(device_->TestCooperativeLevel(), "TestCooperativeLevel");
    }
}

/// The device may be lost again between the two calls.
HRESULT Session::tryReset() {
    if (device_->TestCooperativeLevel() == D3DERR_DEVICELOST) {
        return D3DERR_DEVICELOST;
    }
    D3DPRESENT_PARAMETERS parameters = adapter_.presentParameters();
    return RECORDED(device_, Reset)(&parameters);
}

void Session::reset() {
    // DXVK keeps a pixel shader through a reset. That must not fail a later case.
    device_->SetPixelShader(nullptr);
    RECORDED(device_, SetTexture)(0, nullptr);
    untilReset_.reset();
    HRESULT result = S_OK;
    // The supervisor's time limit ends this wait, if nothing else does.
    while ((result = tryReset()) == D3DERR_DEVICELOST) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    if (FAILED(result)) {
        throw DeviceLost(direct3d::failureText(result, "Reset"));
    }
    untilReset_.emplace(device());
}

} // namespace stencil::d3d9
