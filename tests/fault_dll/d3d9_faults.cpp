// The C interface gives the tables of methods their names.
#define CINTERFACE

#include "tests/fault_dll/interception.hpp"

#include <d3d9.h>

namespace stencil::fault_dll {
namespace {

/// Between a loss and the next reset, nothing is drawn.
bool isLost = false;

bool isRefusedByOldDevice(D3DRENDERSTATETYPE type, DWORD value) {
    const bool isOp = type >= D3DRS_STENCILFAIL && type <= D3DRS_STENCILPASS;
    return (type == D3DRS_TWOSIDEDSTENCILMODE && value != FALSE) ||
           (isOp && value == D3DSTENCILOP_DECR);
}

HRESULT STDMETHODCALLTYPE setState(IDirect3DDevice9* device, D3DRENDERSTATETYPE type, DWORD value) {
    if (isOn("ccw_increment_saturates") && type == D3DRS_CCW_STENCILPASS &&
        value == D3DSTENCILOP_INCR) {
        value = D3DSTENCILOP_INCRSAT;
    }
    if (isOn("always_two_sided")) {
        // A program need never set the mode, since it is off at first.
        original<setState>(device, D3DRS_TWOSIDEDSTENCILMODE, TRUE);
        value = type == D3DRS_TWOSIDEDSTENCILMODE ? TRUE : value;
    }
    if (isOn("fewer_stencil_caps") && isRefusedByOldDevice(type, value)) {
        return D3D_OK;
    }
    return original<setState>(device, type, value);
}

HRESULT STDMETHODCALLTYPE clearWithoutScissor(IDirect3DDevice9* device, DWORD count,
                                              const D3DRECT* rects, DWORD flags, D3DCOLOR color,
                                              float depth, DWORD stencil) {
    DWORD isScissored = FALSE;
    device->lpVtbl->GetRenderState(device, D3DRS_SCISSORTESTENABLE, &isScissored);
    device->lpVtbl->SetRenderState(device, D3DRS_SCISSORTESTENABLE, FALSE);
    const HRESULT result =
        original<clearWithoutScissor>(device, count, rects, flags, color, depth, stencil);
    device->lpVtbl->SetRenderState(device, D3DRS_SCISSORTESTENABLE, isScissored);
    return result;
}

HRESULT STDMETHODCALLTYPE drawUntilLost(IDirect3DDevice9* device, D3DPRIMITIVETYPE type, UINT first,
                                        UINT count) {
    constexpr int kDrawsBetweenLosses = 500;
    static int draws = 0;
    isLost = isLost || ++draws % kDrawsBetweenLosses == 0;
    return isLost ? D3D_OK : original<drawUntilLost>(device, type, first, count);
}

HRESULT STDMETHODCALLTYPE tellOfLoss(IDirect3DDevice9* /*device*/) {
    return isLost ? D3DERR_DEVICENOTRESET : D3D_OK;
}

HRESULT STDMETHODCALLTYPE resetAfterLoss(IDirect3DDevice9* device,
                                         D3DPRESENT_PARAMETERS* parameters) {
    // Every second attempt comes too early.
    static int attempts = 0;
    isLost = ++attempts % 2 == 1;
    return isLost ? D3DERR_DEVICELOST : original<resetAfterLoss>(device, parameters);
}

HRESULT STDMETHODCALLTYPE readUnlessLost(IDirect3DDevice9* device, IDirect3DSurface9* from,
                                         IDirect3DSurface9* to) {
    return isLost ? D3DERR_DRIVERINTERNALERROR : original<readUnlessLost>(device, from, to);
}

void install(const IDirect3DDevice9Vtbl& methods) {
    hook<setState>(methods.SetRenderState);
    if (isOn("clear_ignores_scissor")) {
        hook<clearWithoutScissor>(methods.Clear);
    }
    if (isOn("loses_device")) {
        hook<drawUntilLost>(methods.DrawPrimitive);
        hook<readUnlessLost>(methods.GetRenderTargetData);
        hook<tellOfLoss>(methods.TestCooperativeLevel);
        hook<resetAfterLoss>(methods.Reset);
    }
}

HRESULT STDMETHODCALLTYPE createDevice(IDirect3D9* runtime, UINT adapter, D3DDEVTYPE type,
                                       HWND window, DWORD flags, D3DPRESENT_PARAMETERS* parameters,
                                       IDirect3DDevice9** device) {
    const HRESULT result =
        original<createDevice>(runtime, adapter, type, window, flags, parameters, device);
    if (SUCCEEDED(result)) {
        install(*(*device)->lpVtbl);
    }
    return result;
}

HRESULT STDMETHODCALLTYPE fewerCaps(IDirect3D9* runtime, UINT adapter, D3DDEVTYPE type,
                                    D3DCAPS9* caps) {
    const HRESULT result = original<fewerCaps>(runtime, adapter, type, caps);
    caps->StencilCaps &= ~(D3DSTENCILCAPS_TWOSIDED | D3DSTENCILCAPS_DECR);
    return result;
}

} // namespace
} // namespace stencil::fault_dll

// There is no Direct3DCreate9Ex here, so the program also gets to run as it does without Ex.
// NOLINTNEXTLINE(readability-*): the system's header names it.
extern "C" IDirect3D9* WINAPI Direct3DCreate9(UINT version) {
    using namespace stencil::fault_dll;
    IDirect3D9* runtime =
        systemFunction<decltype(&Direct3DCreate9)>("d3d9.dll", "Direct3DCreate9")(version);
    if (runtime != nullptr) {
        hook<createDevice>(runtime->lpVtbl->CreateDevice);
    }
    if (runtime != nullptr && isOn("fewer_stencil_caps")) {
        hook<fewerCaps>(runtime->lpVtbl->GetDeviceCaps);
    }
    return runtime;
}
