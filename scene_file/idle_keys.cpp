#include "scene_file/idle_keys.hpp"

#include "scene_file/json_node.hpp"

namespace stencil {
namespace {

/// What the draws and clears from some command to the end of the scene make use of.
struct LaterUse {
    bool drawsOrClears = false;
    bool clears = false;
    bool testsStencil = false;
    bool testsDepth = false;
};

std::vector<LaterUse> laterUsesOf(const Scene& scene) {
    std::vector<LaterUse> uses(scene.commands.size() + 1);
    State state;
    for (std::size_t i = 0; i < scene.commands.size(); ++i) {
        const Command& command = scene.commands[i];
        if (const auto* set = std::get_if<SetState>(&command)) {
            state = set->state;
        } else if (const auto* draw = std::get_if<Draw>(&command)) {
            uses[i] = {true, false, state.stencilTest || draw->queryState, state.depthTest};
        } else if (std::holds_alternative<Clear>(command)) {
            uses[i] = {true, true};
        }
    }
    for (std::size_t i = scene.commands.size(); i-- > 0;) {
        uses[i].drawsOrClears |= uses[i + 1].drawsOrClears;
        uses[i].clears |= uses[i + 1].clears;
        uses[i].testsStencil |= uses[i + 1].testsStencil;
        uses[i].testsDepth |= uses[i + 1].testsDepth;
    }
    return uses;
}

class IdleKeyFinder {
  public:
    explicit IdleKeyFinder(const Scene& scene) : scene_(scene), uses_(laterUsesOf(scene)) {}

    std::vector<IdleKey> find(const Node& commands) && {
        for (std::size_t i = 0; i < commands.json.size(); ++i) {
            const Node command = commands.at(i);
            if (command.json.is_object()) {
                later_ = uses_[i];
                const Node body = command.at(command.json.begin().key());
                std::visit([&](const auto& typed) { check(body, typed); }, scene_.commands[i]);
            }
        }
        return std::move(found_);
    }

  private:
    void noteUnless(bool hasEffect, const Node& node, const char* key, std::string_view remark) {
        if (!hasEffect && node.json.contains(key)) {
            found_.push_back({node.at(key).path, remark});
        }
    }

    void check(const Node& node, const Upload& upload) {
        noteUnless(upload.method != Upload::Method::Draws, node, "padding",
                   "it has no effect on an upload by draws");
        if (upload.depth && node.json.contains("depth")) {
            noteUnless(upload.depth->seed == 0, node.at("depth"), "value",
                       R"(it has no effect beside a "seed")");
        }
        if (upload.stencil && node.json.contains("stencil")) {
            noteUnless(
                node.at("stencil").json.contains("pattern"), node.at("stencil"), "value",
                R"(this is a seed that shuffles all 256 values; to fill with one value, write "stencil": NUMBER)");
        }
    }

    void check(const Node& node, const BeginPass& pass) {
        noteUnless(pass.stencil.load == LoadOp::Clear, node, "clear_stencil",
                   R"(it has no effect without "stencil": {"load": "clear"})");
        noteUnless(pass.depth.load == LoadOp::Clear, node, "clear_depth",
                   R"(it has no effect without "depth": {"load": "clear"})");
        for (const char* key : {"clear_color", "color_at"}) {
            noteUnless(PassInfo(scene_, pass).hasColor, node, key,
                       "it has no effect, since the pass has no colour");
        }
    }

    void check(const Node& node, const SetState&) {
        if (!later_.drawsOrClears) {
            found_.push_back({node.path, "it has no effect, since no draw or clear follows"});
            return;
        }
        for (const char* face : {"front", "back", "both"}) {
            // OpenGL's clears obey the write mask, whether the test is on or not.
            const bool masksClear = later_.clears && node.json.contains(face) &&
                                    node.at(face).json.contains("write_mask");
            noteUnless(later_.testsStencil || masksClear, node, face,
                       R"(it has no effect, since no later draw has "stencil_test": true)");
        }
        constexpr std::string_view kNoDepthTest =
            R"(it has no effect, since no later draw has "depth_test": true)";
        noteUnless(later_.testsDepth, node, "depth_compare", kNoDepthTest);
        noteUnless(later_.testsDepth || later_.clears, node, "depth_write", kNoDepthTest);
    }

    void check(const Node& node, const Draw& draw) {
        const Effect effect = draw.shader.effect;
        noteUnless(effect != Effect::Absent && effect != Effect::Fetch, node, "color",
                   R"(it has no effect with the effects "absent" and "fetch")");
        if (!node.json.contains("shader")) {
            return;
        }
        const Node shader = node.at("shader");
        noteUnless(
            effect == Effect::Mask || exportsReference(effect), shader, "value",
            R"(it has no effect unless the "effect" is "mask", "export" or "sample_export")");
        noteUnless(
            effect == Effect::Depth, shader, "depth",
            R"(it has no effect without "effect": "depth"; a quad has a "depth" of its own)");
        noteUnless(effect == Effect::Fetch, shader, "source",
                   R"(it has no effect without "effect": "fetch")");
    }

    void check(const Node& node, const Copy& copy) {
        noteUnless(copy.method == Copy::Method::Buffer, node, "padding",
                   R"(it has no effect without "method": "buffer")");
    }

    // Every key of these has an effect.
    void check(const Node&, const EndPass&) const {}
    void check(const Node&, const Clear&) const {}
    void check(const Node&, const ClearImage&) const {}
    void check(const Node&, const Flush&) const {}

    const Scene& scene_;
    std::vector<LaterUse> uses_;
    LaterUse later_;
    std::vector<IdleKey> found_;
};

} // namespace

std::vector<IdleKey> findIdleKeys(const SceneFile& file) {
    const Node root{file.source->root(), "", *file.source};
    return root.json.contains("commands") ? IdleKeyFinder(file.scene).find(root.at("commands"))
                                          : std::vector<IdleKey>{};
}

} // namespace stencil
