#include "suite/system/host.hpp"

#include "base/descriptor.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <string_view>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/utsname.h>

namespace stencil {

Path programPath() {
    std::error_code unknown;
    return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

std::string machineName() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return name.data();
}

std::string systemName() {
    constexpr std::string_view kKey = "PRETTY_NAME=";
    std::ifstream file("/etc/os-release");
    std::string name;
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with(kKey)) {
            std::istringstream(line.substr(kKey.size())) >> std::quoted(name);
        }
    }
    return name;
}

std::string kernelName() {
    utsname kernel{};
    uname(&kernel);
    return fmt::format("{} {} {}", std::data(kernel.sysname), std::data(kernel.release),
                       std::data(kernel.machine));
}

std::size_t residentBytes() {
    std::size_t total = 0;
    std::size_t resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return resident * sysconf(_SC_PAGESIZE);
}

FolderLock::FolderLock(const Path& folder) {
    const auto held = std::make_shared<Descriptor>(open(folder.c_str(), O_RDONLY | O_CLOEXEC));
    if (flock(held->number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw UnusableError(
            fmt::format("another run is writing to {}; give each its own --out", textOf(folder)));
    }
    handle_ = held;
}

} // namespace stencil
