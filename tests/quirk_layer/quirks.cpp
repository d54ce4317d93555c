#include "tests/quirk_layer/quirks.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <mutex>
#include <set>
#include <sstream>

namespace stencil::quirks {
namespace {

[[noreturn]] void refuseChoice(const std::string& why) {
    std::cerr << "STENCIL_QUIRKS: " << why << "; the quirks are:";
    for (const std::string_view name : namesOf(Quirk{})) {
        std::cerr << " " << name;
    }
    std::cerr << "\n";
    std::_Exit(EXIT_FAILURE);
}

std::set<Quirk> readChoice() {
    constexpr auto kNames = namesOf(Quirk{});
    const char* variable = std::getenv("STENCIL_QUIRKS");
    std::istringstream names(variable != nullptr ? variable : "");
    std::set<Quirk> chosen;
    for (std::string name; std::getline(names, name, ',');) {
        const auto found = std::find(kNames.begin(), kNames.end(), name);
        if (found == kNames.end()) {
            refuseChoice("there is no quirk " + name);
        }
        chosen.insert(static_cast<Quirk>(found - kNames.begin()));
    }
    if (chosen.contains(Quirk::NoD24S8) && chosen.contains(Quirk::NoD32S8)) {
        refuseChoice("a correct driver has D24S8 or D32S8");
    }
    return chosen;
}

/// Each line is written at once, since a worker may be killed at any time.
void logOnce(std::string_view kind, std::string_view subject) {
    static std::mutex mutex;
    static std::set<std::string, std::less<>> logged;
    const std::lock_guard lock(mutex);
    if (logged.contains(subject)) {
        return;
    }
    logged.emplace(subject);
    if (const char* path = std::getenv("STENCIL_QUIRK_LOG")) {
        std::ofstream(path, std::ios::app) << kind << " " << subject << "\n";
    }
}

} // namespace

bool isOn(Quirk quirk) {
    static const std::set<Quirk> chosen = readChoice();
    return chosen.contains(quirk);
}

bool acts(Quirk quirk) {
    if (isOn(quirk)) {
        logOnce("acted", nameOf(quirk));
    }
    return isOn(quirk);
}

void reportMisuse(std::string_view what) { logOnce("misuse", what); }

std::uint32_t noise() {
    // Knuth's linear congruential generator, of which the upper half is good.
    thread_local std::uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return static_cast<std::uint32_t>(state >> 32U);
}

void fillWithNoise(void* bytes, std::size_t size) {
    // Repeating a block is fast. Its length is a prime, so that no two rows of an image are alike.
    std::array<std::uint32_t, 509> block{};
    std::generate(block.begin(), block.end(), noise);
    for (std::size_t done = 0; done < size; done += sizeof block) {
        std::memcpy(static_cast<char*>(bytes) + done, block.data(),
                    std::min(sizeof block, size - done));
    }
}

} // namespace stencil::quirks
