// The C interface gives the tables of methods their names.
#define CINTERFACE
#define D3D11_NO_HELPERS

#include "tests/fault_dll/interception.hpp"

#include <d3d11.h>

#include <set>

namespace stencil::fault_dll {
namespace {

/// Each is held until a flush finds that nothing else holds it.
std::set<ID3D11DepthStencilState*> liveStates;

bool hasRoomForState(ID3D11DepthStencilState* made) {
    // A description that is in use gives the same object again.
    if (liveStates.size() < D3D11_REQ_DEPTH_STENCIL_OBJECT_COUNT_PER_DEVICE &&
        liveStates.insert(made).second) {
        made->lpVtbl->AddRef(made);
    }
    return liveStates.contains(made);
}

void STDMETHODCALLTYPE flushAndFreeStates(ID3D11DeviceContext* context) {
    original<flushAndFreeStates>(context);
    std::erase_if(liveStates, [](ID3D11DepthStencilState* state) {
        state->lpVtbl->AddRef(state);
        const bool isOnlyOurs = state->lpVtbl->Release(state) == 1;
        return isOnlyOurs && state->lpVtbl->Release(state) == 0;
    });
}

HRESULT STDMETHODCALLTYPE createState(ID3D11Device* device, const D3D11_DEPTH_STENCIL_DESC* asked,
                                      ID3D11DepthStencilState** made) {
    D3D11_DEPTH_STENCIL_DESC description = *asked;
    if (isOn("back_increment_saturates") &&
        description.BackFace.StencilPassOp == D3D11_STENCIL_OP_INCR) {
        description.BackFace.StencilPassOp = D3D11_STENCIL_OP_INCR_SAT;
    }
    const HRESULT result = original<createState>(device, &description, made);
    if (isOn("limit_on_objects") && SUCCEEDED(result) && !hasRoomForState(*made)) {
        (*made)->lpVtbl->Release(*made);
        *made = nullptr;
        return D3D11_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS;
    }
    return result;
}

/// Calls `work`, and binds the depth-stencil state again that was bound before it.
template <class Work> void keepingStencilState(ID3D11DeviceContext* context, const Work& work) {
    ID3D11DepthStencilState* state = nullptr;
    UINT reference = 0;
    context->lpVtbl->OMGetDepthStencilState(context, &state, &reference);
    work();
    context->lpVtbl->OMSetDepthStencilState(context, state, reference);
    if (state != nullptr) {
        state->lpVtbl->Release(state);
    }
}

void STDMETHODCALLTYPE clearStateButStencil(ID3D11DeviceContext* context) {
    keepingStencilState(context, [&] { original<clearStateButStencil>(context); });
}

void STDMETHODCALLTYPE executeAndLoseStencil(ID3D11DeviceContext* context, ID3D11CommandList* list,
                                             BOOL restores) {
    original<executeAndLoseStencil>(context, list, restores);
    context->lpVtbl->OMSetDepthStencilState(context, nullptr, 0);
}

HRESULT STDMETHODCALLTYPE countQualities(ID3D11Device* device, DXGI_FORMAT format, UINT samples,
                                         UINT* qualities) {
    const HRESULT result = original<countQualities>(device, format, samples, qualities);
    if (format == DXGI_FORMAT_D32_FLOAT_S8X24_UINT && samples > 1) {
        *qualities = 0;
    }
    return result;
}

void install(const ID3D11Device& device, const ID3D11DeviceContext& context) {
    hook<createState>(device.lpVtbl->CreateDepthStencilState);
    if (isOn("limit_on_objects")) {
        hook<flushAndFreeStates>(context.lpVtbl->Flush);
    }
    if (isOn("level_10_1")) {
        hook<countQualities>(device.lpVtbl->CheckMultisampleQualityLevels);
    }
    if (isOn("clear_state_keeps_stencil")) {
        hook<clearStateButStencil>(context.lpVtbl->ClearState);
    }
    if (isOn("stencil_is_not_restored")) {
        hook<executeAndLoseStencil>(context.lpVtbl->ExecuteCommandList);
    }
}

} // namespace
} // namespace stencil::fault_dll

// NOLINTNEXTLINE(readability-*): the system's header names it.
extern "C" HRESULT WINAPI D3D11CreateDevice(IDXGIAdapter* adapter, D3D_DRIVER_TYPE type,
                                            HMODULE software, UINT flags,
                                            const D3D_FEATURE_LEVEL* levels, UINT count,
                                            UINT version, ID3D11Device** device,
                                            D3D_FEATURE_LEVEL* level,
                                            ID3D11DeviceContext** context) {
    using namespace stencil::fault_dll;
    // The lowest levels are the last.
    const UINT leftOut = isOn("level_10_0") ? count - 1 : isOn("level_10_1") ? count - 2 : 0;
    const HRESULT result = systemFunction<decltype(&D3D11CreateDevice)>(
        "d3d11.dll", "D3D11CreateDevice")(adapter, type, software, flags, levels + leftOut,
                                          count - leftOut, version, device, level, context);
    if (SUCCEEDED(result)) {
        install(**device, **context);
    }
    return result;
}

// Wine's DXGI looks for this in whichever loaded DLL is named d3d11.dll.
// NOLINTNEXTLINE(readability-*): Wine names it.
extern "C" HRESULT WINAPI D3D11CoreRegisterLayers() {
    return stencil::fault_dll::systemFunction<decltype(&D3D11CoreRegisterLayers)>(
        "d3d11.dll", "D3D11CoreRegisterLayers")();
}
