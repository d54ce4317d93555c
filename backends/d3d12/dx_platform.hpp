#pragma once

// Everything that differs between MSVC, MinGW and the two vkd3ds on Linux.

#ifdef _WIN32
#include <windows.h>
#include <wrl/client.h>
#else
#include <basetsd.h>
// vkd3d uses Microsoft's calling convention. vkd3d-proton uses Linux's, as DirectX-Headers assume.
#undef STDMETHODCALLTYPE
#undef WINAPI
#if defined(__x86_64__) && !defined(STENCIL_VKD3D_PROTON)
#define STDMETHODCALLTYPE __attribute__((ms_abi))
#else
#define STDMETHODCALLTYPE
#endif
#define WINAPI STDMETHODCALLTYPE
#include <wsl/winadapter.h>
#include <wsl/wrladapter.h>
#endif

#include <directx/d3d12.h>
#include <directx/d3d12sdklayers.h>
#include <dxguids/dxguids.h>

// After the calling convention.
#include "backends/direct3d/recorded_call.hpp"

#include <cstring>
#include <utility>

namespace stencil::d3d12 {

using Microsoft::WRL::ComPtr;

// A method that returns a structure takes a hidden pointer to it after `this`. The headers spell
// that out for MinGW, and MSVC does it by itself; for vkd3d the method's type has to be changed.
template <class Object, class Interface, class Result, class... Parameters, class... Arguments>
Result callForStruct(Object& object, Result (STDMETHODCALLTYPE Interface::*method)(Parameters...),
                     Arguments... arguments) {
#ifdef _MSC_VER
    return (object.*method)(arguments...);
#else
    Result* (STDMETHODCALLTYPE Interface::*withPointer)(Result*, Parameters...) = nullptr;
    std::memcpy(&withPointer, &method, sizeof method);
    Result result{};
    (object.*withPointer)(&result, arguments...);
    return result;
#endif
}

template <class Object, class Interface, class Result, class... Parameters, class... Arguments>
Result callForStruct(Object& object,
                     Result* (STDMETHODCALLTYPE Interface::*method)(Result*, Parameters...),
                     Arguments... arguments) {
    Result result{};
    (object.*method)(&result, arguments...);
    return result;
}

} // namespace stencil::d3d12
