#include "backends/device.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random_scene.hpp"
#include "tools/mutants/picking.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

// How many bugs that are in no list would each tier notice? docs/testing.md has the method.
namespace stencil::mutation {
namespace {

constexpr std::uint64_t kRandomScenes = 3000;

enum class Finder : std::uint8_t { Smoke, Quick, Full, Fuzz };
constexpr auto kFinderNames = nameList("smoke", "quick", "full", "fuzz");

std::map<Mutant, Finder> findMutants(Hunt& hunt) {
    std::map<Mutant, Finder> finders;
    const auto tryScene = [&](const Scene& scene, Finder finder) {
        for (const Mutant& mutant :
             hunt.noticedBy(scene, [&](const Mutant& each) { return !finders.contains(each); })) {
            finders.emplace(mutant, finder);
        }
    };
    std::set<std::string> tried;
    for (const auto& [tier, finder] : {std::pair{Tier::Smoke, Finder::Smoke},
                                       {Tier::Quick, Finder::Quick},
                                       {Tier::Full, Finder::Full}}) {
        for (const Case& each : Catalog::all().cases(tier)) {
            if (tried.insert(each.name).second) {
                tryScene(each.build(), finder);
            }
        }
    }
    for (std::uint64_t index = 0; index < kRandomScenes; ++index) {
        tryScene(randomScene({1, index}), Finder::Fuzz);
    }
    return finders;
}

std::string reportOn(Hunt& hunt) {
    std::string text;
    std::array<std::array<int, kFinderNames.size()>, kMostCircumstances> counts{};
    for (const auto& [mutant, finder] : findMutants(hunt)) {
        ++counts[countCircumstances(mutant) - 1][indexOf(finder)];
        if (finder > Finder::Quick && countCircumstances(mutant) < kMostCircumstances) {
            text += fmt::format("{}: {}\n", kFinderNames[indexOf(finder)], hunt.describe(mutant));
        }
    }
    for (int needed = 1; const auto& [smoke, quick, full, fuzz] : counts) {
        const int all = smoke + quick + full + fuzz;
        const double percent = 100.0 / all;
        text += fmt::format("Of {} mutants that need {} circumstance(s), smoke notices {:.1f}%, "
                            "quick {:.1f}% and full {:.1f}%.\n",
                            all, needed++, smoke * percent, (smoke + quick) * percent,
                            (all - fuzz) * percent);
    }
    return text;
}

} // namespace
} // namespace stencil::mutation

int main(int argc, char** argv) {
    using namespace stencil;
    try {
        const std::map<std::string_view, std::string (*)(mutation::Hunt&)> tasks{
            {"", mutation::reportOn},
            {"--pick-quick", mutation::pickForQuick},
            {"--pick-smoke", mutation::pickForSmoke}};
        const std::optional<Api> api = argc > 1 ? fromName<Api>(argv[1]) : std::nullopt;
        const auto task = tasks.find(argc == 3 ? argv[2] : "");
        if (!api || argc > 3 || task == tasks.end()) {
            fmt::print(stderr, "Usage: stencil-mutants {} [--pick-quick|--pick-smoke]\n",
                       fmt::join(namesOf(Api{}), "|"));
            return 2;
        }
        mutation::Hunt hunt(openDevice(*api, 0, {})->capabilities());
        fmt::print("{}", task->second(hunt));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "stencil-mutants: %s\n", error.what());
        return 3;
    }
}
