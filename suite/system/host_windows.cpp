#include "suite/system/host.hpp"

#include "base/handle.hpp"

#include <fmt/format.h>
#include <psapi.h>

#include <array>

namespace stencil {
namespace {

/// Null if ntdll.dll has no such function.
template <class Function> Function findInNtdll(const char* name) {
    return reinterpret_cast<Function>(
        reinterpret_cast<void (*)()>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), name)));
}

} // namespace

std::string systemName() {
    const auto wineVersion = findInNtdll<const char* (*)()>("wine_get_version");
    return wineVersion != nullptr ? fmt::format("Wine {}", wineVersion()) : "Windows";
}

std::string kernelName() {
    // GetVersionEx would give the version that the program's manifest asks for.
    OSVERSIONINFOW version{.dwOSVersionInfoSize = sizeof version};
    findInNtdll<LONG(WINAPI*)(OSVERSIONINFOW*)>("RtlGetVersion")(&version);
    return fmt::format("Windows NT {}.{}.{}", version.dwMajorVersion, version.dwMinorVersion,
                       version.dwBuildNumber);
}

Path programPath() {
    std::wstring program(32768, L'\0');
    program.resize(GetModuleFileNameW(nullptr, program.data(), static_cast<DWORD>(program.size())));
    return program;
}

std::string machineName() {
    std::array<wchar_t, 256> name{};
    auto size = static_cast<DWORD>(name.size());
    GetComputerNameW(name.data(), &size);
    return textOf(Path(name.data()));
}

std::size_t residentBytes() {
    PROCESS_MEMORY_COUNTERS counters{};
    K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return counters.WorkingSetSize;
}

FolderLock::FolderLock(const Path& folder)
    : handle_(own(CreateFileW((folder / ".lock").c_str(), GENERIC_WRITE, 0, nullptr, OPEN_ALWAYS,
                              FILE_FLAG_DELETE_ON_CLOSE, nullptr))) {
    if (!handle_ && GetLastError() == ERROR_SHARING_VIOLATION) {
        throw UnusableError(
            fmt::format("another run is writing to {}; give each its own --out", textOf(folder)));
    }
}

} // namespace stencil
