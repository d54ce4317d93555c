#include "tests/released/scene_digest.hpp"

#include <cstdio>
#include <iostream>
#include <stdexcept>

// Reads names of cases, and prints the digest of each one's scenes, for tests/released.
int main() {
    using namespace stencil;
    try {
        for (std::string name; std::getline(std::cin, name);) {
            const std::optional<Case> found = Catalog::all().find(name);
            if (!found) {
                throw std::invalid_argument("there is no case " + name);
            }
            std::printf("%08x\n", released::SceneDigest::of(*found));
        }
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stencil-scene-digests: %s\n", error.what());
        return 2;
    }
}
