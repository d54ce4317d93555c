#include "suite/causes/shrinker.hpp"

#include "reference/packed.hpp"
#include "reference/validate.hpp"
#include "scene_file/scene_fields.hpp"
#include "suite/causes/factor.hpp"
#include "suite/causes/target_edits.hpp"

namespace stencil {
namespace {

constexpr std::size_t kPartsOfLongList = 8;
constexpr std::size_t kSimplifiedAtEndOfLongList = 4;

/// The scene as it is seen from one place, which becomes a target of its own.
void flattenTarget(Scene& scene, const Place& kept) {
    Target& target = scene.targets[kept.target];
    const Rect extent = target.extent(kept.level);
    target = {target.format,  extent.width,     extent.height, 1, 1,
              target.samples, Storage::Texture, target.color};
    for (Command& command : scene.commands) {
        forEachPlace(command,
                     [&](Place& place) { place = place == kept ? Place{kept.target} : place; });
    }
}

void removeTarget(Scene& scene, int target) {
    scene.targets.erase(scene.targets.begin() + target);
    for (Command& command : scene.commands) {
        // A command that still names it makes the scene invalid.
        forEachPlace(command, [&](Place& place) {
            place.target =
                place.target == target ? -1 : place.target - (place.target > target ? 1 : 0);
        });
    }
}

class Shrinker {
  public:
    Shrinker(Scene scene, const std::function<bool(const Scene&)>& stillFails,
             const std::function<bool()>& mustStop)
        : best_(std::move(scene)), work_(best_), stillFails_(stillFails), mustStop_(mustStop) {}

    Scene run() && {
        attempt([&] {
            work_.expectations.clear();
            work_.apis.clear();
        });
        for (Scene before; before != best_ && !mustStop_();) {
            before = best_;
            if (isWorthPacking(work_)) {
                // These make every later attempt quicker.
                takeOutSamples();
                halveTargets();
            }
            removeItems([&]() -> auto& { return work_.commands; });
            takeOutFactors();
            shrinkTargets();
            simplify<Route>([&]() -> Route& { return work_.route; });
            const std::size_t count = work_.commands.size();
            // By index, here and below, because an attempt replaces the lists.
            for (std::size_t i = count > kLongList ? count - kSimplifiedAtEndOfLongList : 0;
                 i < count; ++i) {
                std::visit(
                    [&]<class Kind>(const Kind&) {
                        simplify<Kind>(
                            [&]() -> Kind& { return std::get<Kind>(work_.commands[i]); });
                    },
                    Command(work_.commands[i]));
            }
        }
        return std::move(best_);
    }

  private:
    /// Keeps the change to `work_` if the scene still fails, and undoes it if not.
    bool attempt(const std::function<void()>& change) {
        if (mustStop_()) {
            return false;
        }
        change();
        const bool kept =
            work_ != best_ && (work_.commands.empty() || !findProblem(work_)) && stillFails_(work_);
        if (kept) {
            best_ = work_;
        } else {
            work_ = best_;
        }
        return kept;
    }

    /// Takes out runs of every length, from half of the list down to single items.
    template <class Access> void removeItems(const Access& list) {
        for (std::size_t run = std::max<std::size_t>(list().size() / 2, 2); run > 0;
             run = run > 4 ? run / 2 : run - 1) {
            if (list().size() > kLongList && run < list().size() / kPartsOfLongList) {
                return;
            }
            for (std::size_t end = list().size(); end >= run && !mustStop_();) {
                const bool removed = attempt([&] {
                    const auto last = list().begin() + static_cast<std::ptrdiff_t>(end);
                    list().erase(last - static_cast<std::ptrdiff_t>(run), last);
                });
                end -= removed || run > 4 ? run : 1;
            }
        }
    }

    /// These change several fields together, which one by one would make the scene invalid.
    void takeOutFactors() {
        attempt([&] { work_.route = {}; });
        for (const Factor& factor : factors()) {
            if (factor.isOptional() && (factor.valuesIn(work_) & ~only(0)) != 0) {
                attempt([&] { work_ = withValue(work_, factor, ~only(0), 0); });
            }
        }
    }

    void takeOutSamples() {
        attempt([&] {
            for (Target& target : work_.targets) {
                target.samples = 1;
            }
        });
    }

    void halveTargets() {
        for (const auto side : {&Target::width, &Target::height}) {
            const auto cut = [&] {
                for (Target& target : work_.targets) {
                    target.*side =
                        target.*side > kCell ? std::max(target.*side / 2, kCell) : target.*side;
                }
                fitCommandsToTargets(work_);
            };
            // Else a draw that happens to be far out would make the bug seem to need the size.
            const auto cutAndMove = [&] {
                cut();
                moveQuadsIntoTargets(work_);
            };
            while (attempt(cut) || (work_.commands.size() <= kLongList && attempt(cutAndMove))) {
            }
        }
    }

    void shrinkTargets() {
        for (int target = static_cast<int>(work_.targets.size()) - 1; target >= 0; --target) {
            attempt([&] { removeTarget(work_, target); });
        }
        for (const Place& place : work_.places()) {
            if (work_.targetOf(place).levels * work_.targetOf(place).layers > 1) {
                attempt([&] { flattenTarget(work_, place); });
            }
        }
        halveTargets();
        // NOLINTNEXTLINE(modernize-loop-convert)
        for (std::size_t i = 0; i < work_.targets.size(); ++i) {
            attempt([&] {
                work_.targets[i].format =
                    hasStencil(work_.targets[i].format) ? Format::Common : work_.targets[i].format;
            });
            for (const auto count : {&Target::samples, &Target::levels, &Target::layers}) {
                attempt([&] { work_.targets[i].*count = 1; });
            }
            attempt([&] { work_.targets[i].storage = Storage::Texture; });
        }
    }

    template <class Item> void simplifyItems(const std::function<std::vector<Item>&()>& list) {
        if constexpr (HasFields<Item>) {
            for (std::size_t i = 0; i < list().size(); ++i) {
                simplify<Item>([&]() -> Item& { return list()[i]; });
            }
        }
    }

    /// Tries the default for a value, and failing that for each of its fields. `value` finds it
    /// anew each time, since an attempt may replace the scene.
    template <class T> void simplify(const std::function<T&()>& value) {
        if constexpr (std::is_same_v<T, SetState>) {
            simplify<State>([&]() -> State& { return value().state; });
        } else if constexpr (HasFields<T>) {
            if (value() == T{} || attempt([&] { value() = T{}; })) {
                return;
            }
            forEachField<T>([&]<class Value>(const Field<T, Value>& each) {
                const std::function<Value&()> member = [&]() -> Value& {
                    return value().*each.member;
                };
                if constexpr (HasFields<Value>) {
                    simplify(member);
                } else if constexpr (kIsVector<Value>) {
                    removeItems(member);
                    simplifyItems(member);
                } else if (member() != T{}.*each.member) {
                    attempt([&] { member() = T{}.*each.member; });
                }
            });
        }
    }

    Scene best_;
    Scene work_;
    const std::function<bool(const Scene&)>& stillFails_;
    const std::function<bool()>& mustStop_;
};

} // namespace

Scene shrink(Scene scene, const std::function<bool(const Scene&)>& stillFails,
             const std::function<bool()>& mustStop) {
    return Shrinker(std::move(scene), stillFails, mustStop).run();
}

} // namespace stencil
