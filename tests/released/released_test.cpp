#include "base/files.hpp"
#include "base/text.hpp"
#include "tests/released/scene_digest.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>

// Holds the catalogue to what has been released. docs/releasing.md describes the files.
namespace stencil::released {
namespace {

std::vector<std::string> linesOf(const Path& path) {
    const std::string text = readTextFile(path, 16);
    const std::vector<std::string_view> lines = split(trimmed(text), '\n');
    return {lines.begin(), lines.end()};
}

Path sourceFolder() { return pathOf(STENCIL_SOURCE_DIR); }

/// The folders in caselists.
std::vector<Path> releases() {
    const std::filesystem::directory_iterator folders(sourceFolder() / "caselists");
    return {begin(folders), end(folders)};
}

std::vector<std::string> listOf(const Path& release, Tier tier) {
    const Path path = release / fmt::format("{}.txt", nameOf(tier));
    // The first release had no smoke tier.
    return tier == Tier::Smoke && !exists(path) ? std::vector<std::string>{} : linesOf(path);
}

/// As `list` prints them, which has the sweep in one format only.
std::set<std::string> listedNames(Tier tier) {
    std::set<std::string> names;
    for (const Case& each : Catalog::all().cases(tier)) {
        if (!each.sweep || each.sweep->format == Format::Common) {
            names.insert(each.name);
        }
    }
    return names;
}

void expectScenes(const std::vector<std::string>& names, const Path& digestFile) {
    const std::vector<std::string> digests = linesOf(digestFile);
    ASSERT_EQ(names.size(), digests.size()) << digestFile;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const std::optional<Case> found = Catalog::all().find(names[i]);
        ASSERT_TRUE(found.has_value()) << names[i] << " is gone";
        ASSERT_EQ(fmt::format("{:08x}", SceneDigest::of(*found)), digests[i])
            << names[i] << " has another scene than it was released with";
    }
}

TEST(Released, EveryNameIsStillInItsTier) {
    for (const Tier tier : allOf<Tier>()) {
        const std::set<std::string> names = listedNames(tier);
        for (const Path& release : releases()) {
            for (const std::string& name : listOf(release, tier)) {
                ASSERT_TRUE(names.contains(name)) << name << " has left the tier " << nameOf(tier);
            }
        }
    }
}

TEST(Released, SomeCaseListHasEveryCaseOfToday) {
    const std::vector<Path> all = releases();
    EXPECT_TRUE(std::any_of(all.begin(), all.end(), [](const Path& release) {
        const auto tiers = allOf<Tier>();
        return std::all_of(tiers.begin(), tiers.end(), [&](Tier tier) {
            return listOf(release, tier).size() == listedNames(tier).size();
        });
    })) << "the catalogue has grown; docs/releasing.md says how to add its lists";
}

TEST(Released, EveryNameStillHasItsScene) {
    for (const Path& release : releases()) {
        expectScenes(listOf(release, Tier::Exhaustive),
                     sourceFolder() / "tests/released" / release.filename() / "scene_digests.txt");
    }
}

TEST(Released, EverySeedStillHasItsScenes) {
    std::vector<std::string> names;
    for (const char* seed : {"0", "1", "7", "18446744073709551615"}) {
        for (int index = 0; index < 750; ++index) {
            names.push_back(fmt::format("fuzz.seed/{}/{}", seed, index));
        }
    }
    expectScenes(names, sourceFolder() / "tests/released/0.1.0/seed_digests.txt");
}

} // namespace
} // namespace stencil::released
