#include "backends/named_routes.hpp"
#include "base/text.hpp"
#include "reference/validate.hpp"
#include "scene_file/foreign_scripts.hpp"
#include "scene_file/json_node.hpp"
#include "scene_file/scene_fields.hpp"
#include "scene_file/scene_file.hpp"

#include <fmt/format.h>

namespace stencil {
namespace {

std::uint32_t readChannelList(const Node& node) {
    node.expect(node.json.size() == 4, "a list of four, for red, green, blue and alpha");
    std::uint32_t mask = 0;
    for (std::size_t channel = 0; channel < 4; ++channel) {
        const Node item = node.at(channel);
        const bool written =
            item.json.is_boolean() ? item.json.get<bool>() : readInteger(item, 0, 1) != 0;
        mask |= written ? 1U << channel : 0;
    }
    return mask;
}

/// An upload that names no aspect fills all that its target has.
void completeUpload(Upload& upload, const Scene& scene) {
    if (upload.stencil || upload.depth || !scene.has(upload.at)) {
        return;
    }
    if (scene.targetOf(upload.at).has(Aspect::Stencil)) {
        upload.stencil.emplace();
    }
    if (scene.targetOf(upload.at).has(Aspect::Depth)) {
        upload.depth.emplace();
    }
}

/// Fills in the defaults that depend on other parts of the scene: a draw without geometry covers
/// its target with a front face, and the last pass is ended.
void complete(Scene& scene) {
    std::optional<Rect> extent;
    Winding front = State{}.frontFace;
    for (Command& command : scene.commands) {
        if (const auto* pass = std::get_if<BeginPass>(&command)) {
            const bool exists = pass->at.target >= 0 &&
                                pass->at.target < static_cast<int>(scene.targets.size()) &&
                                pass->at.level >= 0 && pass->at.level < 16;
            extent = exists ? scene.extentOf(pass->at) : Rect{};
        } else if (auto* upload = std::get_if<Upload>(&command)) {
            completeUpload(*upload, scene);
        } else if (std::holds_alternative<EndPass>(command)) {
            extent.reset();
        } else if (const auto* set = std::get_if<SetState>(&command)) {
            front = set->state.frontFace;
        } else if (auto* draw = std::get_if<Draw>(&command);
                   draw != nullptr && draw->quads.empty() && draw->triangles.empty()) {
            draw->quads = {{extent.value_or(Rect{}), front}};
        }
    }
    if (extent) {
        scene.commands.emplace_back(EndPass{});
    }
}

class SceneReader {
  public:
    Scene readScene(const Node& root) {
        root.expect(root.json.is_object(), "a scene, which is an object in { }");
        if (root.json.contains("format") &&
            readInteger(root.at("format"), 1, INT32_MAX) != kSceneFormat) {
            root.source.refuse(
                "format",
                fmt::format("this version reads format {}; use a newer stencil-cts", kSceneFormat));
        }
        Scene scene{.targets = {{}}};
        readFields(root, scene, {"format", "notes", "$schema"});
        complete(scene);
        if (const std::optional<Problem> problem = findProblem(scene)) {
            root.source.refuse(problem->where, problem->what);
        }
        return scene;
    }

  private:
    template <HasFields T>
    void readFields(const Node& node, T& value, std::vector<std::string_view> keys = {}) {
        forEachField<T>([&](const auto& each) {
            if (each.style != kInternal) {
                keys.emplace_back(each.name);
            }
        });
        checkKeys(node, keys);
        forEachField<T>([&](const auto& each) {
            if (!node.json.contains(each.name)) {
                return;
            }
            const Node member = node.at(each.name);
            if constexpr (std::is_same_v<decltype(value.*each.member), std::uint32_t&>) {
                if (each.style == FieldStyle::Channels && member.json.is_array()) {
                    value.*each.member = readChannelList(member);
                    return;
                }
            }
            read(member, value.*each.member);
        });
    }

    template <class T> void read(const Node& node, T& value) {
        if constexpr (HasFields<T>) {
            readFields(node, value);
        } else if constexpr (kIsOptional<T>) {
            value.reset();
            if (!node.json.is_null()) {
                read(node, value.emplace());
            }
        } else if constexpr (kIsVector<T>) {
            node.expect(node.json.is_array(), "a list in [ ]");
            node.expect(node.json.size() <= limits::kCommands, "within the limit of 20,000 items");
            value.assign(node.json.size(), {});
            readItems(node, value);
        } else if constexpr (kIsArray<T>) {
            node.expect(node.json.is_array() && node.json.size() == value.size(),
                        fmt::format("a list of {}", value.size()));
            readItems(node, value);
        } else if constexpr (NamedEnum<T>) {
            value = static_cast<T>(readName(node, namesOf(value)));
        } else {
            value = static_cast<T>(
                readInteger(node, std::numeric_limits<T>::min(), std::numeric_limits<T>::max()));
        }
    }

    template <class T> void readItems(const Node& node, T& items) {
        for (std::size_t i = 0; i < items.size(); ++i) {
            read(node.at(i), items[i]);
        }
    }

    static void read(const Node& node, bool& value) {
        node.expect(node.json.is_boolean(), "true or false");
        value = node.json.get<bool>();
    }

    static void read(const Node& node, float& value) {
        node.expect(node.json.is_number() && std::abs(node.json.get<double>()) < 1e9,
                    "a number, such as 0.25");
        value = node.json.get<float>();
    }

    static void read(const Node& node, Rect& rect) {
        node.expect(node.json.is_array() && node.json.size() == 4,
                    "a rectangle, which is [x, y, width, height]");
        // Validation has the exact limits. This one only keeps sums from overflowing.
        constexpr std::int64_t kFar = 4LL * limits::kSize;
        const auto side = [&](std::size_t i) {
            return static_cast<int>(readInteger(node.at(i), -kFar, kFar));
        };
        rect = {side(0), side(1), side(2), side(3)};
    }

    void read(const Node& node, Quad& quad) {
        node.json.is_array() ? read(node, quad.rect) : readFields(node, quad);
    }
    void read(const Node& node, Vertex& vertex) {
        if (!node.json.is_array()) {
            readFields(node, vertex);
            return;
        }
        node.expect(node.json.size() == 2 || node.json.size() == 3,
                    "a vertex, which is [x, y] or [x, y, depth]");
        read(node.at(0), vertex.x);
        read(node.at(1), vertex.y);
        if (node.json.size() == 3) {
            read(node.at(2), vertex.depth);
        }
    }

    void read(const Node& node, Route& route) {
        if (node.json.is_string()) {
            route = kNamedRoutes.at(readName(node, routeNames())).route;
        } else {
            readFields(node, route);
        }
    }

    /// One that states nothing means a stencil of 0, since earlier releases wrote it so.
    void read(const Node& node, AuthorClaim& claim) {
        readFields(node, claim);
        claim.statesStencil = node.json.contains("stencil") || (!claim.depth && !claim.color);
    }

    void read(const Node& node, DepthPattern& depth) {
        node.json.is_object() ? readFields(node, depth) : read(node, depth.value);
    }

    void read(const Node& node, Pattern& pattern) {
        if (node.json.is_object()) {
            readFields(node, pattern);
        } else if (numberIn(node.json)) {
            pattern.kind = Pattern::Kind::Constant;
            read(node, pattern.value);
        } else {
            read(node, pattern.kind);
            pattern.value = pattern.kind == Pattern::Kind::Checker ? 0xFF : 0;
        }
    }

    /// A state command changes what it names, and keeps the rest.
    void read(const Node& node, SetState& set) {
        if (node.json.is_object() && node.json.contains("both")) {
            read(node.at("both"), state_.front);
            read(node.at("both"), state_.back);
        }
        readFields(node, state_, {"both"});
        set.state = state_;
    }

    void read(const Node& node, Command& command) {
        if (node.json.is_string()) {
            command = commandOfKind(readName(node, kCommandNames));
            if (auto* set = std::get_if<SetState>(&command)) {
                set->state = state_;
            }
            return;
        }
        checkKeys(node, {kCommandNames.begin(), kCommandNames.end()});
        node.expect(node.json.size() == 1, R"(one command, such as {"draw": {}})");
        const std::string kind = node.json.begin().key();
        command = commandOfKind(std::find(kCommandNames.begin(), kCommandNames.end(), kind) -
                                kCommandNames.begin());
        std::visit([&](auto& typed) { read(node.at(kind), typed); }, command);
    }

    State state_;
};

} // namespace

SceneFile parseSceneFile(std::string_view text, const std::string& fileName) {
    refuseForeignScript(text, fileName);
    // Only notes and comments can hold other letters than ASCII, and nothing reads them.
    auto source = std::make_shared<const JsonSource>(validUtf8(text), fileName);
    return {SceneReader().readScene({source->root(), "", *source}), source};
}

Scene parseScene(std::string_view text, const std::string& fileName) {
    return parseSceneFile(text, fileName).scene;
}

Scene readSceneFile(const Path& path) {
    return parseScene(readTextFile(path, kSceneFileLimitMiB), textOf(path));
}

} // namespace stencil
