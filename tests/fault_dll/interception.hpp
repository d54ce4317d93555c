#pragma once

#include <windows.h>

#include <array>
#include <cstdlib>
#include <string>
#include <string_view>

// A test DLL has the name of a system DLL, and lies beside the program. It passes the calls on, and
// changes those that STENCIL_FAULT is about.
namespace stencil::fault_dll {

inline bool isOn(std::string_view fault) {
    const char* chosen = std::getenv("STENCIL_FAULT");
    return chosen != nullptr && fault == chosen;
}

template <class Function> Function systemFunction(const char* library, const char* name) {
    std::array<char, MAX_PATH> folder{};
    GetSystemDirectoryA(folder.data(), MAX_PATH);
    const HMODULE module = LoadLibraryA((std::string(folder.data()) + "\\" + library).c_str());
    // GCC lets a function's type be changed only by way of this one.
    return reinterpret_cast<Function>(reinterpret_cast<void (*)()>(GetProcAddress(module, name)));
}

/// What was in a table of methods, before `kHook` took its place.
template <auto kHook> inline decltype(kHook) original = nullptr;

/// All objects of a class share their table, so this acts on all of them.
template <auto kHook> void hook(const decltype(kHook)& entry) {
    if (entry == kHook) {
        return;
    }
    auto* slot = const_cast<decltype(kHook)*>(&entry);
    DWORD protection = 0;
    VirtualProtect(slot, sizeof entry, PAGE_EXECUTE_READWRITE, &protection);
    original<kHook> = entry;
    *slot = kHook;
    VirtualProtect(slot, sizeof entry, protection, &protection);
}

} // namespace stencil::fault_dll
