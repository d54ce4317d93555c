#include "scene_file/scene_fields.hpp"
#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"

#include <gmock/gmock.h>

#include <set>
#include <utility>

// These tests name what a new field of a scene has left out.
namespace stencil {
namespace {

using Keys = std::set<std::string>;

/// Converts to any type, so that a structure can be initialised with one for each member.
struct AnyMember {
    template <class T> operator T&() const&&;
};

template <class T, class... Members> constexpr std::size_t countMembers() {
    if constexpr (requires { T{Members{}..., AnyMember{}}; }) {
        return countMembers<T, Members..., AnyMember>();
    } else {
        return sizeof...(Members);
    }
}

std::string keyIn(const std::string& owner, std::string_view key) {
    return (owner.empty() ? "" : owner + ".") + std::string(key);
}

/// Adds the key of every field that a user can write in a `T`, such as "draw.shader.effect".
template <class T> void collectKeys(const std::string& path, Keys& keys) {
    if constexpr (std::is_same_v<T, Command>) {
        for (std::size_t kind = 0; kind < kCommandNames.size(); ++kind) {
            std::visit(
                [&]<class Kind>(const Kind&) {
                    collectKeys<Kind>(std::string(kCommandNames[kind]), keys);
                },
                commandOfKind(kind));
        }
    } else if constexpr (std::is_same_v<T, SetState>) {
        collectKeys<State>(path, keys);
    } else if constexpr (kIsOptional<T> || kIsVector<T> || kIsArray<T>) {
        collectKeys<typename T::value_type>(path, keys);
    } else if constexpr (HasFields<T> && !std::is_same_v<T, Place>) {
        EXPECT_EQ(std::tuple_size_v<decltype(fieldsOf(Of<T>{}))>, countMembers<T>())
            << "a member of \"" << path << "\" has no key in scene_fields.hpp";
        forEachField<T>([&]<class Value>(const Field<T, Value>& each) {
            if (each.style != kInternal) {
                collectKeys<Value>(keyIn(path, each.name), keys);
            }
        });
    } else {
        keys.insert(path);
    }
}

Keys allKeys() {
    Keys keys;
    collectKeys<Scene>("", keys);
    return keys;
}

/// Finds the fields that cases set, and those of them that decide whether a device skips the case.
class FieldSurvey {
  public:
    void add(Scene scene) {
        scene_ = std::move(scene);
        features_ = featuresOf(scene_);
        visit("", scene_, Scene{});
    }

    Keys set;
    Keys needFeature;

  private:
    template <class T> void visit(const std::string& path, T& value, const T& byDefault) {
        if constexpr (std::is_same_v<T, Command>) {
            std::visit(
                [&](auto& typed) { visit(std::string(kCommandNames[value.index()]), typed, {}); },
                value);
        } else if constexpr (std::is_same_v<T, SetState>) {
            visit(path, value.state, {});
        } else if constexpr (kIsVector<T> || kIsArray<T>) {
            for (auto& item : value) {
                visit(path, item, {});
            }
        } else if (value != byDefault) {
            visitChanged(path, value, byDefault);
        }
    }

    template <class T> void visitChanged(const std::string& path, T& value, const T& byDefault) {
        if constexpr (HasFields<T> && !std::is_same_v<T, Place>) {
            forEachField<T>([&](const auto& each) {
                visit(keyIn(path, each.name), value.*each.member, byDefault.*each.member);
            });
        } else {
            set.insert(path);
            const T original = std::exchange(value, byDefault);
            if (!needFeature.contains(path) && featuresOf(scene_) != features_) {
                needFeature.insert(path);
            }
            value = original;
            if constexpr (kIsOptional<T>) {
                visit(path, *value, {});
            }
        }
    }

    Scene scene_;
    FeatureSet features_;
};

const FieldSurvey& surveyOfCases() {
    static const FieldSurvey survey = [] {
        FieldSurvey made;
        for (const Case& each : Catalog::all().cases(Tier::Quick)) {
            // The survey's time grows with the square of the length.
            if (Scene scene = each.build(); scene.commands.size() < 100) {
                made.add(std::move(scene));
            }
        }
        return made;
    }();
    return survey;
}

/// Whether the key, or an object that holds it, is in the set.
bool isWithin(const std::string& key, const Keys& keys) {
    const std::size_t dot = key.rfind('.');
    return keys.contains(key) || (dot != std::string::npos && isWithin(key.substr(0, dot), keys));
}

TEST(SceneFields, SomeQuickCaseSetsEachSoThatABackendCannotIgnoreIt) {
    // No backend sees the first three, and the sweep sets the fourth.
    const Keys elsewhere{"apis", "expect", "stencil_only", "route.reuse_targets"};
    for (const std::string& key : allKeys()) {
        EXPECT_TRUE(surveyOfCases().set.contains(key) || isWithin(key, elsewhere)) << key;
    }
}

TEST(SceneFields, EachHasAFeatureOrIsKnownToWorkEverywhere) {
    // Every device that has the command at all has these, or the plan does without them.
    const Keys everywhere{"begin_pass.clear_color",
                          "begin_pass.clear_depth",
                          "begin_pass.clear_stencil",
                          "begin_pass.color",
                          "begin_pass.resolve_to",
                          "clear.depth",
                          "clear.rects",
                          "clear_image.at",
                          "clear_image.depth",
                          "clear_image.layers",
                          "clear_image.levels",
                          "clear_image.stencil",
                          "copy.flip",
                          "copy.layers",
                          "copy.padding",
                          "copy.scale",
                          "copy.to_x",
                          "copy.to_y",
                          "draw.color",
                          "draw.layer",
                          "draw.quads.depth",
                          "draw.quads.rect",
                          "draw.shader.depth",
                          "draw.shader.source.at",
                          "draw.shader.source.sample",
                          "draw.shader.source.swizzle",
                          "draw.shader.value",
                          "draw.triangles.depth",
                          "flush.wait",
                          "route.alternate_static",
                          "route.both_faces_first",
                          "route.clear_buffer",
                          "route.dynamic.reference",
                          "route.fresh_context",
                          "route.general_layout",
                          "route.reuse_targets",
                          "route.split_attachment",
                          "state.back.compare",
                          "state.back.depth_fail",
                          "state.back.fail",
                          "state.back.pass",
                          "state.blend",
                          "state.color_mask",
                          "state.depth_compare",
                          "state.depth_test",
                          "state.front.compare",
                          "state.front.depth_fail",
                          "state.front.fail",
                          "state.front.pass",
                          "state.front_face",
                          "targets.color",
                          "targets.preserved",
                          "upload.at",
                          "upload.padding"};
    for (const std::string& key : allKeys()) {
        EXPECT_TRUE(isWithin(key, surveyOfCases().needFeature) || everywhere.contains(key) ||
                    isWithin(key, {"apis", "expect", "stencil_only"}))
            << key << " needs a feature in feature_finder.cpp, or a place in this list";
    }
}

TEST(SceneFields, EachRouteOptionBelongsToAnApiOrToThePlan) {
    Keys owned{"route.read_back", "route.reuse_targets"};
    for (const Api api : allOf<Api>()) {
        for (const RouteOption& option : profileOf(api).routeOptions) {
            owned.insert(keyIn("route", option.key));
        }
    }
    for (const std::string& key : allKeys()) {
        EXPECT_TRUE(!isWithin(key, {"route"}) || isWithin(key, owned))
            << key << " is in no profile";
    }
}

TEST(SceneFields, TheManualMentionsEach) {
    const std::string manual = readTextFile(pathOf(STENCIL_SOURCE_DIR) / "docs/scene-files.md", 1);
    for (const std::string& key : allKeys()) {
        const std::string word = key.substr(key.rfind('.') + 1);
        EXPECT_NE(manual.find("`" + word + "`"), std::string::npos) << key;
    }
}

} // namespace
} // namespace stencil
