#include "reference/validate.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>

namespace stencil {
namespace {

void require(bool holds, const char* advice) {
    if (!holds) {
        throw std::invalid_argument(advice);
    }
}

bool within(int value, int low, int high) { return value >= low && value <= high; }
bool isDepth(float value) { return value >= 0 && value <= 1; }
bool isClearlyOutside(float depth) {
    const float beyond = std::max(-depth, depth - 1);
    return beyond >= 1.0F / 64 && beyond <= 1;
}
std::size_t pixelsOf(const Rect& rect) { return Grid{rect.width, rect.height}.size(); }

void checkRect(const Rect& rect) {
    require(within(rect.x, -limits::kSize, limits::kSize) &&
                within(rect.y, -limits::kSize, limits::kSize) &&
                within(rect.width, 0, 2 * limits::kSize) &&
                within(rect.height, 0, 2 * limits::kSize),
            "a rectangle is [x, y, width, height], with x and y from -32768 to 32768 and a size "
            "from 0 to 65536");
}

void checkInside(const Rect& rect, const Rect& bounds) {
    checkRect(rect);
    require(!rect.empty() && bounds.contains(rect),
            "the rectangle is empty or leaves the target or the pass's area; move or shrink it");
}

bool canBeWindow(Format format) {
    using enum Format;
    return format == Common || format == D24S8 || format == S8 || format == D16 || format == None;
}

void checkTarget(const Target& target) {
    require(within(target.width, 1, limits::kSize) && within(target.height, 1, limits::kSize),
            "width and height must be from 1 to 32768");
    require(within(target.layers, 1, limits::kLayers), "layers must be from 1 to 2048");
    const auto side = static_cast<unsigned>(std::max(target.width, target.height));
    require(within(target.levels, 1, static_cast<int>(std::bit_width(side))),
            "levels must be from 1 to the length of the target's mip chain");
    require(within(target.samples, 1, 32) &&
                std::has_single_bit(static_cast<unsigned>(target.samples)),
            "samples must be 1, 2, 4, 8, 16 or 32");
    require(target.samples == 1 || (target.levels == 1 && target.storage != Storage::Cube),
            "a multisampled target has one level and is no cube");
    require(target.storage != Storage::Cube ||
                (target.layers == 6 && target.width == target.height),
            "a cube is square and has 6 layers");
    require(target.storage != Storage::Renderbuffer || (target.levels == 1 && target.layers == 1),
            "a renderbuffer has one level and one layer");
    require(
        target.storage != Storage::Window || (target.levels * target.layers * target.samples == 1 &&
                                              target.color && canBeWindow(target.format)),
        "a window has colour, one level, layer and sample, and the format d24s8, s8, d16 or none");
    require(!target.preserved || target.storage == Storage::Window,
            R"(only a window is "preserved")");
    require(target.color || target.format != Format::None, "a target needs a format or colour");
}

class Checker {
  public:
    explicit Checker(const Scene& scene) : scene_(scene) {}

    void check(const Command& command) {
        forEachPlace(command, [&](const Place& place) { checkPlace(place); });
        std::visit(*this, command);
        require(touched_ <= limits::kTouchedSamples,
                "the commands touch more than 1,073,741,824 samples in all; split the scene");
        require(primitives_ <= limits::kPrimitives,
                "the scene needs more than 1,048,576 primitives; points, lines, polygon modes, "
                "\"mark\" and uploaded noise count by the pixel, so make those smaller");
    }

    void checkPlace(const Place& place) const {
        require(within(place.target, 0, static_cast<int>(scene_.targets.size()) - 1),
                "there is no such target; targets are counted from 0");
        const Target& target = scene_.targetOf(place);
        require(within(place.level, 0, target.levels - 1) &&
                    within(place.layer, 0, target.layers - 1),
                "the target has no such level or layer; both are counted from 0");
    }

    void checkClaim(const AuthorClaim& claim) const {
        checkPlace(claim.at);
        const Target& target = scene_.targetOf(claim.at);
        require(scene_.extentOf(claim.at).contains(claim.x, claim.y) &&
                    within(claim.sample, 0, target.samples - 1),
                "the target has no such pixel or sample; both are counted from 0");
        require(!claim.statesStencil || target.has(Aspect::Stencil),
                "the target's format has no stencil");
        require(!claim.depth || target.has(Aspect::Depth), "the target's format has no depth");
        require(!claim.color || target.color, "the target has no colour");
    }

    bool inPass() const { return pass_.has_value(); }

    void operator()(const Upload& upload) {
        requireOutsidePass();
        const Target& target = scene_.targetOf(upload.at);
        const Rect area = upload.area.value_or(scene_.extentOf(upload.at));
        checkInside(area, scene_.extentOf(upload.at));
        checkAspects(target, upload.stencil.has_value(), upload.depth.has_value());
        require(!upload.depth || isDepth(upload.depth->value), "depth must be from 0 to 1");
        require(within(upload.padding, 0, limits::kPadding), "padding must be from 0 to 1024");
        require(upload.method != Upload::Method::Copy || !isWindow(upload.at),
                "only draws can upload to a window");
        const std::size_t samples = pixelsOf(area) * target.samples;
        touched_ += samples;
        // Where it takes draws, noise needs about two rectangles a sample.
        const Pattern::Kind kind = upload.stencil ? upload.stencil->kind : Pattern::Kind::Constant;
        if (kind == Pattern::Kind::Noise) {
            primitives_ += samples * 2;
        } else if (kind != Pattern::Kind::Constant || (upload.depth && upload.depth->seed != 0)) {
            primitives_ += samples / 8;
        }
    }

    void operator()(const BeginPass& begin) {
        requireOutsidePass();
        const PassInfo pass(scene_, begin);
        checkInside(pass.area, pass.extent);
        require(pass.hasStencil || pass.hasDepth || pass.hasColor, "a pass needs an attachment");
        require(within(begin.layers, 1, pass.target.layers - begin.at.layer),
                "the pass has more layers than its target");
        require((begin.layering == Layering::Single) == (begin.layers == 1),
                R"("layered" and "multiview" go with "layers" above 1, and only they do)");
        require(begin.layering != Layering::Multiview || begin.layers <= limits::kViews,
                "multiview has 6 layers at most");
        const unsigned views = begin.layering == Layering::Multiview ? begin.layers : 1;
        require(
            begin.skippedViews < (1U << views) - 1,
            R"("skipped_views" has a bit for each layer of a multiview pass, and must leave one)");
        require(isDepth(begin.clearDepth), "depth must be from 0 to 1");
        require(!begin.colorAt || (begin.layers == 1 &&
                                   scene_.targetOf(pass.colorAt).samples == pass.target.samples),
                R"("color_at" needs a pass of one layer, and the same samples)");
        require(!(isWindow(begin.at) || isWindow(pass.colorAt)) ||
                    (!begin.colorAt && begin.stencil.attached && begin.depth.attached),
                "a window keeps its own colour, depth and stencil attached");
        for (const Aspect aspect : {Aspect::Stencil, Aspect::Depth}) {
            checkUse(pass, aspect);
        }
        checkResolve(pass);
        touched_ += pixelsOf(pass.area) * pass.target.samples * begin.layers;
        pass_ = pass;
    }

    void operator()(const EndPass&) {
        require(inPass(), R"(there is no pass to end; put "begin_pass" before it)");
        pass_.reset();
    }

    void operator()(const SetState& set) {
        state_ = set.state;
        if (state_.scissor) {
            checkRect(*state_.scissor);
        }
        if (state_.viewport) {
            checkRect(*state_.viewport);
            require(within(state_.viewport->width, 1, limits::kSize) &&
                        within(state_.viewport->height, 1, limits::kSize) &&
                        state_.viewport->right() < 2 * limits::kSize &&
                        state_.viewport->bottom() < 2 * limits::kSize,
                    "a viewport's size must be from 1 to 32768, and it must end before 65536");
        }
        if (const auto& bounds = state_.depthBounds) {
            require(isDepth(bounds->min) && isDepth(bounds->max) && bounds->min <= bounds->max,
                    "depth bounds must rise, from 0 to 1");
        }
        require(state_.colorMask <= 0xF, "the colour mask has four bits");
        for (const int size : {state_.lineWidth, state_.pointSize}) {
            require(within(size, 1, limits::kLineWidth) && size % 2 == 1,
                    R"("line_width" and "point_size" must be 1, 3, 5 or 7)");
        }
    }

    void operator()(const Draw& draw) {
        const PassInfo& pass = currentPass();
        require(!(pass.begin.stencil.load == LoadOp::None && state_.stencilTest) &&
                    !(pass.begin.depth.load == LoadOp::None &&
                      (state_.depthTest || state_.depthBounds)),
                R"(an aspect with load op "none" cannot be tested; turn its test off)");
        require(within(draw.instances, 1, limits::kInstances), "instances must be from 1 to 1024");
        require(within(draw.layer, 0,
                       pass.begin.layering == Layering::Layered ? pass.begin.layers - 1 : 0),
                R"("layer" picks one of the layers of a layered pass)");
        require(!draw.occlusionQuery || pass.begin.layering != Layering::Multiview,
                "occlusion queries are not compared in a multiview pass");
        checkGeometry(draw, pass);
        checkShader(draw.shader, pass);
    }

    void operator()(const Clear& clear) {
        const PassInfo& pass = currentPass();
        require(clear.stencil || clear.depth, R"(give "stencil", "depth" or both)");
        require(isDepth(clear.depth.value_or(0)), "depth must be from 0 to 1");
        require(!clear.layer || (pass.begin.layering == Layering::Layered &&
                                 within(*clear.layer, 0, pass.begin.layers - 1)),
                R"("layer" picks one of the layers of a layered pass)");
        std::size_t pixels = clear.rects.empty() ? pixelsOf(pass.area) : 0;
        for (const Rect& rect : clear.rects) {
            checkInside(rect, pass.area);
            pixels += pixelsOf(rect);
        }
        touched_ += pixels * pass.target.samples * pass.begin.layers;
    }

    void operator()(const ClearImage& clear) {
        requireOutsidePass();
        const Target& target = scene_.targetOf(clear.at);
        checkAspects(target, clear.stencil.has_value(), clear.depth.has_value());
        require(isDepth(clear.depth.value_or(0)), "depth must be from 0 to 1");
        require(within(clear.levels, 1, target.levels - clear.at.level) &&
                    within(clear.layers, 1, target.layers - clear.at.layer),
                "the clear has more levels or layers than its target");
        touched_ += gridOf(target, clear.at.level).size() * clear.layers;
    }

    void operator()(const Copy& copy) {
        requireOutsidePass();
        const Target& from = scene_.targetOf(copy.from);
        const Target& to = scene_.targetOf(copy.to);
        require(within(copy.layers, 1,
                       std::min(from.layers - copy.from.layer, to.layers - copy.to.layer)),
                "the copy has more layers than one of its targets");
        require(copy.from.target != copy.to.target || copy.from.level != copy.to.level ||
                    std::abs(copy.from.layer - copy.to.layer) >= copy.layers,
                "a copy needs two different places");
        checkRect(copy.scissor.value_or(Rect{}));
        require(from.format == to.format && from.samples == to.samples,
                "a copy needs the same format and samples on both sides");
        require((copy.stencil && from.has(Aspect::Stencil)) ||
                    (copy.depth && from.has(Aspect::Depth)),
                "the copy names no aspect that the format has");
        require(from.samples == 1 || !copy.reshapes(),
                "a multisampled target cannot be scaled or flipped");
        require(copy.method == Copy::Method::Blit ? within(copy.scale, 1, 8)
                                                  : !copy.reshapes() && !copy.scissor,
                "only a blit scales, from 1 to 8 times, flips or takes a scissor");
        require(within(copy.toWidth, 0, limits::kSize) && within(copy.toHeight, 0, limits::kSize),
                R"("to_width" and "to_height" must be from 0 to 32768)");
        require(copy.method == Copy::Method::Blit || !(isWindow(copy.from) || isWindow(copy.to)),
                "only a blit reaches a window");
        require(within(copy.padding, 0, limits::kPadding), "padding must be from 0 to 1024");
        const Rect area = copy.area.value_or(scene_.extentOf(copy.from));
        checkInside(area, scene_.extentOf(copy.from));
        checkInside(copy.destination(area), scene_.extentOf(copy.to));
        touched_ += pixelsOf(copy.destination(area)) * to.samples * copy.layers;
    }

    void operator()(const Flush& flush) const {
        requireOutsidePass();
        require(flush.window == WindowEvent::None || scene_.window().has_value(),
                R"("window" needs a target whose storage is "window")");
    }

  private:
    bool isWindow(const Place& place) const {
        return scene_.targetOf(place).storage == Storage::Window;
    }

    void requireOutsidePass() const {
        require(!inPass(),
                R"(this command is not allowed inside a pass; put "end_pass" before it)");
    }

    const PassInfo& currentPass() const {
        require(inPass(), R"(this command needs a pass; put "begin_pass" before it)");
        return *pass_;
    }

    static void checkAspects(const Target& target, bool stencil, bool depth) {
        require(stencil || depth, R"(give "stencil", "depth" or both)");
        require(!stencil || target.has(Aspect::Stencil), "the target's format has no stencil");
        require(!depth || target.has(Aspect::Depth), "the target's format has no depth");
    }

    static void checkUse(const PassInfo& pass, Aspect aspect) {
        const AspectUse& use = pass.begin.use(aspect);
        require(pass.has(aspect) || use == AspectUse{.attached = use.attached},
                "an aspect that is missing or not attached takes no load, store or resolve op");
        require(!use.readOnly || (use.load == LoadOp::Load && use.store != StoreOp::DontCare),
                "a read-only aspect must be loaded and kept");
        require(use.load != LoadOp::None || use.store == StoreOp::None,
                R"(load op "none" needs store op "none")");
        require(use.store != StoreOp::None || use.load == LoadOp::Load || use.load == LoadOp::None,
                R"(store op "none" needs load op "load" or "none")");
    }

    void checkResolve(const PassInfo& pass) const {
        const BeginPass& begin = pass.begin;
        require(begin.resolveTo.has_value() == (begin.stencil.resolve != ResolveMode::None ||
                                                begin.depth.resolve != ResolveMode::None),
                R"("resolve_to" and a resolve mode go together)");
        if (!begin.resolveTo) {
            return;
        }
        const Target& to = scene_.targetOf(*begin.resolveTo);
        require(pass.target.samples > 1 && to.samples == 1 && to.format == pass.target.format &&
                    scene_.extentOf(*begin.resolveTo) == scene_.extentOf(begin.at),
                "a resolve goes from a multisampled target to a single-sampled one of the same "
                "format and size");
        require(begin.layers <= to.layers - begin.resolveTo->layer,
                "the pass has more layers than the target of its resolve");
        require(begin.stencil.resolve != ResolveMode::Average, "stencil cannot be averaged");
    }

    void checkGeometry(const Draw& draw, const PassInfo& pass) {
        const bool filled = isPolygon(draw.primitive) && state_.polygonMode == PolygonMode::Fill;
        require(!draw.quads.empty() || !draw.triangles.empty(), "a draw needs quads or triangles");
        require(draw.triangles.empty() || (filled && draw.primitive == Primitive::Triangles),
                "free triangles are drawn only as a filled list; use quads");
        require(filled || (pass.target.samples == 1 && pass.begin.layering == Layering::Single),
                "lines and points are drawn only into one single-sampled layer");
        require(state_.polygonMode == PolygonMode::Fill || draw.primitive == Primitive::Triangles,
                R"(polygon modes go with "primitive": "triangles")");
        require(pass.target.samples == 1 || draw.quads.empty() ||
                    draw.quads.size() + draw.triangles.size() == 1 ||
                    (draw.instances == 1 && !draw.occlusionQuery && !draw.mayBeRefused),
                "on a multisampled target, instances, queries and refusals take one quad a draw");
        require(filled || state_.depthBias == DepthBias::None,
                R"("depth_bias" goes with filled polygons)");
        require(state_.polygonMode != PolygonMode::Point || state_.pointSize == 1,
                R"("point_size" goes with "primitive": "points")");
        const int overlap = draw.primitive == Primitive::Points ? state_.pointSize : 1;
        std::size_t pixels = 0;
        for (const Quad& quad : draw.quads) {
            checkRect(quad.rect);
            require(!quad.rect.empty(), "a quad needs a width and a height");
            require(isDepth(quad.depth) || isClearlyOutside(quad.depth),
                    "a quad's depth must be from 0 to 1, or outside that by 1/64 to 1");
            pixels += std::min(pixelsOf(quad.rect), pixelsOf(pass.area)) * overlap * overlap;
            primitives_ += (filled ? 2 : pixelsOf(quad.rect)) * draw.instances;
        }
        for (const Triangle& triangle : draw.triangles) {
            for (const Vertex& vertex : triangle) {
                for (const float position : {vertex.x, vertex.y}) {
                    require(std::abs(position) <= 2 * limits::kSize &&
                                std::floor(position * 16) == position * 16,
                            "a vertex must be on a grid of 1/16 pixel, from -65536 to 65536");
                }
                require(isDepth(vertex.depth), "depth must be from 0 to 1");
            }
            pixels += pixelsOf(pass.area);
            primitives_ += draw.instances;
        }
        touched_ += pixels * pass.target.samples * pass.begin.layers * draw.instances;
    }

    void checkShader(const Shader& shader, const PassInfo& pass) {
        require(isDepth(shader.depth), "depth must be from 0 to 1");
        const bool bare = shader.effect == Effect::Absent || shader.effect == Effect::Fetch;
        require(!bare || (!shader.discard && !shader.earlyTests),
                R"("absent" and "fetch" go with neither discard nor early tests)");
        require(shader.effect != Effect::Absent || !state_.alphaToCoverage,
                "alpha-to-coverage needs a fragment shader");
        require(pass.hasColor || !state_.alphaToCoverage,
                "alpha-to-coverage needs a colour attachment");
        require(!shader.earlyTests ||
                    !(exportsReference(shader.effect) || shader.effect == Effect::Depth),
                "early tests run before a shader can write depth or stencil; drop one");
        if (shader.effect == Effect::Mark) {
            require(pass.target.samples == 1 && pass.begin.layers == 1,
                    R"("mark" needs one single-sampled layer)");
            // Each such draw has a word for each pixel, in one buffer.
            primitives_ += pixelsOf(pass.extent);
        }
        if (shader.effect == Effect::Fetch) {
            checkSource(shader.source, pass);
        }
    }

    void checkSource(const Source& source, const PassInfo& pass) const {
        const Target& target = scene_.targetOf(source.at);
        require(source.aspect == Aspect::Stencil && target.has(Aspect::Stencil),
                "a scene can fetch only stencil, from a format that has it");
        require(!isWindow(source.at), "no shader can read a window");
        require(source.lookup == Lookup::Texel || target.samples == 1,
                "no sampler reads a multisampled target");
        require(source.lookup <= Lookup::Nearest ||
                    (source.swizzle == Swizzle::Identity && target.storage != Storage::Cube),
                R"("gather" and "border" take no swizzle and no cube)");
        require(within(source.sample, 0, target.samples - 1), "the source has no such sample");
        require(scene_.extentOf(source.at).contains(pass.extent),
                "the source must be at least as large as the pass");
        require(!state_.alphaToCoverage, R"("fetch" does not go with alpha-to-coverage)");
        require(!pass.begin.resolveTo || pass.begin.resolveTo->target != source.at.target,
                "the source is being resolved to; fetch it in a later pass");
    }

    const Scene& scene_;
    State state_;
    std::optional<PassInfo> pass_;
    std::size_t touched_ = 0;
    std::size_t primitives_ = 0;
};

} // namespace

bool needsPlainModel(const Scene& scene) {
    const auto slopes = [](const Triangle& t) {
        return t[0].depth != t[1].depth || t[0].depth != t[2].depth;
    };
    const auto isBeyondSpans = [&](const Command& command) {
        const auto* draw = std::get_if<Draw>(&command);
        return draw != nullptr &&
               (draw->shader.effect == Effect::Fetch || draw->shader.effect == Effect::Mark ||
                std::any_of(draw->triangles.begin(), draw->triangles.end(), slopes));
    };
    // OpenGL may make any of its other widths wider.
    const auto mayBeWide = [](const Target& target) {
        return hasStencil(target.format) && stencilBitsOf(target.format) != 8;
    };
    return std::any_of(scene.commands.begin(), scene.commands.end(), isBeyondSpans) ||
           std::any_of(scene.targets.begin(), scene.targets.end(), mayBeWide);
}

std::optional<Problem> findProblem(const Scene& scene) {
    std::string list = "targets";
    std::optional<std::size_t> item;
    const auto checkEach = [&](const char* name, const auto& items, auto&& check) {
        list = name;
        for (item = 0; *item < items.size(); ++*item) {
            check(items[*item]);
        }
        item.reset();
    };
    try {
        require(!scene.targets.empty() && scene.targets.size() <= limits::kTargets,
                "a scene has from 1 to 16 targets");
        checkEach("targets", scene.targets, checkTarget);
        require(std::count_if(scene.targets.begin(), scene.targets.end(),
                              [](const Target& each) { return each.storage == Storage::Window; }) <=
                    1,
                "a scene has one window at most");
        const std::size_t samples = scene.countSamples();
        require(samples <= limits::kSamples, "the targets hold more than 67,108,864 samples");
        require(samples <= limits::kPlainSamples || !needsPlainModel(scene),
                R"(with "fetch", "mark", a sloping triangle or a stencil of another width than 8, )"
                "the targets may hold 4,194,304 samples");

        list = "commands";
        // A file may leave out its last "end_pass", which therefore does not count.
        const bool endsPass =
            !scene.commands.empty() && std::holds_alternative<EndPass>(scene.commands.back());
        require(scene.commands.size() <= limits::kCommands + (endsPass ? 1 : 0),
                "a scene has 20,000 commands at most");
        Checker checker(scene);
        checkEach("commands", scene.commands, [&](const Command& c) { checker.check(c); });
        require(!checker.inPass(), R"(the last pass has no "end_pass")");

        checkEach("expect", scene.expectations,
                  [&](const AuthorClaim& c) { checker.checkClaim(c); });
    } catch (const std::invalid_argument& problem) {
        return Problem{item ? list + "[" + std::to_string(*item) + "]" : list, problem.what()};
    }
    return std::nullopt;
}

} // namespace stencil
