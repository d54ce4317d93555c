#pragma once

#include "backends/d3d9/d9_types.hpp"

namespace stencil::d3d9 {

int countAdapters();

/// One adapter, what it can do, and the hidden window that its devices need.
class Adapter {
  public:
    explicit Adapter(int index);

    /// Only since Windows Vista, and only with a driver made for it.
    bool hasEx() const { return ex_ != nullptr; }
    ComPtr<IDirect3DDevice9> newDevice(bool isEx) const;
    D3DPRESENT_PARAMETERS presentParameters() const;

    D3DCAPS9 caps{};
    DeviceInfo info{Api::D3d9};
    Capabilities capabilities{.dialect = {.api = Api::D3d9, .exactOcclusionCounts = true}};

  private:
    IDirect3D9& runtime() const { return hasEx() ? *ex_.Get() : *plain_.Get(); }
    void describe();
    bool offers(Format format, D3DRESOURCETYPE type) const;
    void findFormats();
    void findFeatures();

    UINT index_;
    ComPtr<IDirect3D9> plain_;
    ComPtr<IDirect3D9Ex> ex_;
    D3DFORMAT displayFormat_ = D3DFMT_X8R8G8B8;
    std::unique_ptr<std::remove_pointer_t<HWND>, decltype(&DestroyWindow)> window_{nullptr,
                                                                                   DestroyWindow};
};

} // namespace stencil::d3d9
