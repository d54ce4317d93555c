#include "suite/cases/families.hpp"
#include "suite/cases/past.hpp"

namespace stencil {
namespace {

using Area = std::optional<Rect>;

Target targetOf(const Setup& setup, const Shape& shape, int side) {
    return shape.appliedTo({.format = setup.format, .width = side, .height = side});
}

/// Large targets are slow, so they have one place.
bool isAffordable(int side, const Shape& shape) {
    return side < kLargeSide || shape.levels * shape.layers == 1;
}

SceneBuilder uploadAndDraw(const Setup& setup, Aspects aspects, const Area& area, int padding,
                           Past past, const Shape& shape, int side) {
    SceneBuilder scene(targetOf(setup, shape, side), setup.route);
    addPast(scene, past, {shape.place()}, 0x59, setup.state(), setup.draw());
    const bool needsDepth = aspects.depth && hasDepth(setup.format);
    scene.add(
        Upload{shape.place(), area,
               aspects.stencil ? std::optional(Pattern{Pattern::Kind::Noise, 7}) : std::nullopt,
               needsDepth ? std::optional(DepthPattern{.seed = 77}) : std::nullopt,
               Upload::Method::Copy, padding});
    return scene.drawingTo({shape.place()}).draw(setup.state(), setup.draw({0, 0, 20, 32})).probe();
}

SceneBuilder copyAndDraw(const Setup& setup, Copy copy, Aspects aspects, bool partial, Past past,
                         const Shape& from, const Shape& to, int side, Past sourcePast) {
    SceneBuilder scene(targetOf(setup, from, side), setup.route);
    addPast(scene, sourcePast, {from.place()}, 0xC6, setup.state(), setup.draw());
    copy.from = from.place();
    copy.to = to.place(scene.addTarget(targetOf(setup, to, side)).target);
    copy.stencil = aspects.stencil;
    copy.depth = aspects.depth;
    if (partial) {
        copy.area = Rect{3, 5, 13, 11};
        copy.toX = 6;
        copy.toY = 1;
    } else if (copy.scale > 1) {
        copy.area = Rect{0, 0, 16, 16};
    }
    addPast(scene, past, {copy.to}, 0x59, setup.state(), setup.draw());
    return scene.add(copy).drawingTo({copy.to}).probe();
}

Dimension<Copy> copyMethods() {
    using enum Copy::Method;
    return {"method",
            {{"image", {}},
             {"buffer", {.method = Buffer}},
             {"padded_buffer", {.method = Buffer, .padding = 7}},
             {"blit", {.method = Blit}},
             {"scaled_blit", {.method = Blit, .scale = 2}},
             {"flipped_blit", {.method = Blit, .flip = true}},
             {"scaled_flipped_blit", {.method = Blit, .scale = 2, .flip = true}}}};
}

void addCopyCases(Catalog& catalog) {
    catalog.cross(
        "transfer.copy", "Copies or blits between two images, and then tests the destination.",
        rules::kTransfer,
        pairwise(copyMethods(), aspectChoices(), eitherOf("area", "whole", "part"), pasts(),
                 prefixed("from_", allShapes()), prefixed("to_", allShapes()), targetSides(),
                 sourcePasts()),
        copyAndDraw,
        [](const Setup& setup, const Copy& copy, Aspects aspects, bool, Past, const Shape& from,
           const Shape& to, int side, Past) {
            return (aspects.stencil || hasDepth(setup.format)) && isAffordable(side, from) &&
                   isAffordable(side, to) &&
                   (copy.method != Copy::Method::Buffer || to.storage != Storage::Renderbuffer);
        });

    catalog.add("transfer.layers", "Copies or blits two layers in one command.", rules::kTransfer,
                product(eitherOf("method", "image", "blit"), stencilFormats()),
                [](bool blit, Format format) {
                    SceneBuilder scene({.format = format, .layers = 4});
                    const Place to = scene.addTarget({.format = format, .layers = 5}).plusLayers(2);
                    return scene.fillAll().add(
                        Copy{.from = {.layer = 1},
                             .to = to,
                             .method = blit ? Copy::Method::Blit : Copy::Method::Image,
                             .layers = 2});
                });

    catalog.add(
        "transfer.scissored_blit", "Blits under a scissor, which OpenGL obeys.", rules::kTransfer,
        pairwise(aspectChoices(), eitherOf("scale", "same_size", "scaled"),
                 eitherOf("flip", "upright", "flipped"), crossedFormats())
            .where([](Aspects aspects, bool, bool, Format format) { return aspects.fits(format); }),
        [](Aspects aspects, bool scaled, bool flip, Format format) {
            SceneBuilder scene({format});
            const Place to = scene.addTarget({.format = format, .width = 32, .height = 32});
            return scene.fillAll().add(Copy{.to = to,
                                            .stencil = aspects.stencil,
                                            .depth = aspects.depth,
                                            .method = Copy::Method::Blit,
                                            .scale = scaled ? 2 : 1,
                                            .flip = flip,
                                            .scissor = Rect{4, 2, 10, 8}});
        });

    // What Direct3D and OpenGL allow is narrow, and the crossed cases above reach little of it.
    catalog.add("transfer.whole_copy", "Copies a whole place, which is all that some APIs allow.",
                rules::kTransfer,
                product(Dimension<Copy>{"method",
                                        {{"image", {}},
                                         {"buffer", {.method = Copy::Method::Buffer}},
                                         {"blit", {.method = Copy::Method::Blit}}}},
                        aspectChoices(), eitherOf("destination", "other_target", "other_layer"),
                        stencilFormats())
                    .where([](const Copy&, Aspects aspects, bool, Format format) {
                        return aspects.fits(format);
                    }),
                [](Copy copy, Aspects aspects, bool sameTarget, Format format) {
                    const Target target{
                        .format = format, .width = 24, .layers = sameTarget ? 2 : 1};
                    SceneBuilder scene(target);
                    copy.to = sameTarget ? Place{.layer = 1} : scene.addTarget(target);
                    copy.stencil = aspects.stencil;
                    copy.depth = aspects.depth;
                    return scene.fillAll().add(copy).drawingTo({copy.to}).probe();
                });
}

} // namespace

void addTransferCases(Catalog& catalog) {
    const Dimension<Area> areas{
        "area",
        {{"whole", std::nullopt}, {"part", Rect{3, 5, 22, 17}}, {"one_row", Rect{1, 30, 29, 1}}}};
    const Dimension<int> paddings{"padding", {{"tight", 0}, {"padded", 3}, {"wide_pitch", 300}}};
    catalog.cross("transfer.upload",
                  "Copies a buffer into an image that has been through something, and then draws.",
                  rules::kTransfer,
                  pairwise(aspectChoices(), areas, paddings, pasts(), allShapes(), targetSides()),
                  uploadAndDraw,
                  [](const Setup& setup, Aspects aspects, const Area&, int, Past,
                     const Shape& shape, int side) {
                      return (aspects.stencil || hasDepth(setup.format)) &&
                             isAffordable(side, shape) && shape.storage != Storage::Renderbuffer;
                  });

    const Dimension<int> sizes{"size",
                               {{"x1", 1}, {"x7", 7}, {"x8", 8}, {"x65", 65}, {"x257", 257}}};
    catalog.add("transfer.first_use", "Copies a buffer into a new image that was never cleared.",
                rules::kTransfer,
                product(sizes, eitherOf("memory", "committed", "placed"), stencilFormats()),
                [](int size, bool placed, Format format) {
                    const Target target{.format = format, .width = size, .height = size};
                    Upload upload = fillOf(target, {}, 5);
                    upload.method = Upload::Method::Copy;
                    return SceneBuilder(target, {.placedResources = placed}).add(upload).probe();
                });

    const Dimension<ReadBack> methods{"read_back",
                                      {{"copy", ReadBack::Copy},
                                       {"sampling", ReadBack::Sampling},
                                       {"test_draws", ReadBack::TestDraws}}};
    const Dimension<int> widths{"width", {{"w1", 1}, {"w19", 19}, {"w32", 32}}};
    catalog.add("transfer.read_back", "Draws, and reads stencil back in one particular way.",
                rules::kTransfer, pairwise(methods, widths, allShapes(), crossedFormats()),
                [](ReadBack method, int width, const Shape& shape, Format format) {
                    Target target =
                        shape.appliedTo({.format = format, .width = width, .height = width});
                    target.levels = std::min(target.levels, width + 1);
                    return SceneBuilder(target, {.readBack = method})
                        .fillAll()
                        .drawingTo({shape.place()})
                        .draw(testing(Face::Front, kBusyFace), {.quads = {{{0, 0, 12, 32}}}});
                });

    addCopyCases(catalog);
}

} // namespace stencil
