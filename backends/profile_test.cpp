#include "backends/lack.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

TEST(Profiles, ClaimEachFeatureOnce) {
    for (const Api api : allOf<Api>()) {
        const ApiProfile& profile = profileOf(api);
        for (const FeatureInfo& info : featureTable()) {
            const std::array claims{profile.mandatory.has(info.feature),
                                    profile.optional.has(info.feature),
                                    profile.ignored.has(info.feature)};
            EXPECT_LE(std::count(claims.begin(), claims.end(), true), 1)
                << titleOf(api) << ": " << info.title;
        }
    }
}

TEST(Profiles, HaveWhatSharedCodeReliesOn) {
    for (const Api api : allOf<Api>()) {
        const ApiProfile& profile = profileOf(api);
        ASSERT_NE(profile.placeOf, nullptr) << titleOf(api) << " cites no specification";
        EXPECT_FALSE(profile.placeOf(Topic::StencilTest).empty()) << titleOf(api);
        EXPECT_FALSE(profile.enumPrefixes.empty()) << titleOf(api) << " has no spellings";
        // The plan falls back on these two where a device has no copies.
        EXPECT_TRUE(profile.mandatory.has(Feature::StencilTest)) << titleOf(api);
        EXPECT_TRUE(profile.mandatory.has(Feature::TestDraws)) << titleOf(api);
    }
}

TEST(Profiles, LinkEachRuleToItsPlaceAndNotOnlyToTheSpecification) {
    for (const Api api : allOf<Api>()) {
        const ApiProfile& profile = profileOf(api);
        for (std::size_t i = 0; i <= indexOf(Topic::Refusal); ++i) {
            const std::string_view place = profile.placeOf(static_cast<Topic>(i));
            const bool isRenderState = place.starts_with("D3DRS_") || place == "D3DRENDERSTATETYPE";
            if (!place.empty() && !isRenderState) {
                EXPECT_NE(profile.linkTo(static_cast<Topic>(i)), profile.specification) << place;
            }
        }
    }
}

TEST(Profiles, LinkToTheFirstPartOfAPlace) {
    using testing::EndsWith;
    EXPECT_THAT(vulkanProfile().linkTo(Topic::WholePipeline), EndsWith(".html#fragops"));
    EXPECT_THAT(openGlProfile().linkTo(Topic::StencilOp), EndsWith(".pdf#subsection.17.3.3"));
    EXPECT_THAT(d3d11Profile().linkTo(Topic::StencilOp), EndsWith(".htm#17.12%20Stencil"));
    EXPECT_THAT(d3d12Profile().linkTo(Topic::LoadStore), EndsWith("/RenderPasses.html"));
    EXPECT_THAT(d3d9Profile().linkTo(Topic::ClearState), EndsWith("idirect3ddevice9-clear"));
    EXPECT_THAT(webGlProfile().linkTo(Topic::StencilOp), EndsWith("=section-4.1.4"));
    EXPECT_THAT(webGl2Profile().linkTo(Topic::Target), EndsWith("/2.0/#FBO_ATTACHMENTS"));
}

TEST(Profiles, ARouteFeatureIsClaimedByExactlyTheApisThatActOnIt) {
    for (const Api api : allOf<Api>()) {
        const ApiProfile& profile = profileOf(api);
        FeatureSet actedOn;
        for (const RouteOption& option : profile.routeOptions) {
            EXPECT_FALSE(option.isUsedBy(Route{})) << option.key << " is on by default";
            if (option.feature) {
                actedOn.set(*option.feature);
            }
        }
        for (const FeatureInfo& info : featureTable()) {
            const bool claimed =
                profile.mandatory.has(info.feature) || profile.optional.has(info.feature);
            EXPECT_EQ(actedOn.has(info.feature), claimed && info.group == FeatureGroup::Route)
                << titleOf(api) << ": " << info.title;
        }
    }
}

TEST(Profiles, AFeatureIsAbsentUntilItIsClaimed) {
    EXPECT_EQ(ApiProfile{}.availabilityOf(Feature::Blit), Availability::Absent);
}

/// Has all that its API can have.
Capabilities richDevice(Api api) {
    const FormatSupport everything{0xF, 0xF, 0xF, 0xF};
    Capabilities device{.dialect = {api},
                        .formats = {{Format::D24S8, everything}, {Format::None, everything}}};
    for (const FeatureInfo& info : featureTable()) {
        device.features.set(info.feature, profileOf(api).mandatory.has(info.feature) ||
                                              profileOf(api).optional.has(info.feature));
    }
    return device;
}

TEST(Lacks, WhatOneApiForbidsIsSkippedThereAlone) {
    const Scene scene{
        .targets = {{.format = Format::D24S8, .storage = Storage::Renderbuffer}},
        .commands = {
            Upload{.stencil = Pattern{}, .depth = DepthPattern{}, .method = Upload::Method::Copy}}};
    EXPECT_FALSE(findLack(scene, richDevice(Api::Vulkan)).has_value());
    EXPECT_TRUE(canExpress(Api::Vulkan, scene));
    const Lack lack = findLack(scene, richDevice(Api::OpenGl)).value();
    EXPECT_EQ(lack.message, "not in OpenGL: copying a buffer to a renderbuffer");
    EXPECT_FALSE(lack.mandatory);
    EXPECT_FALSE(canExpress(Api::OpenGl, scene));
}

TEST(Lacks, NoBackendIsGivenAFeedbackLoopOfSamplesOrAForbiddenWriteToAReadOnlyAspect) {
    const Target target{.format = Format::D24S8, .samples = 4};
    const Draw fetch{.quads = {{}}, .shader = {Effect::Fetch}};
    const Scene loop{{target}, {BeginPass{}, fetch, EndPass{}}};
    const State zeroing{.stencilTest = true, .front = {.pass = StencilOp::Zero}};
    const Scene write{{target},
                      {BeginPass{.stencil = {.readOnly = true}}, SetState{zeroing},
                       Draw{.quads = {{}}}, EndPass{}}};
    for (const Api api : allOf<Api>()) {
        if (!richDevice(api).has(Feature::Multisample)) {
            EXPECT_TRUE(findLack(loop, richDevice(api)) && findLack(write, richDevice(api)));
            continue;
        }
        EXPECT_THAT(findLack(loop, richDevice(api)).value().message,
                    testing::ContainsRegex("not read-only|feedback loops|sampling stencil"));
        const std::optional<Lack> lack = findLack(write, richDevice(api));
        EXPECT_EQ(lack && lack->message.find("is read-only") != std::string::npos,
                  !rulesOf(api).readOnlyBlocksWrites)
            << titleOf(api);
    }
}

TEST(Lacks, OpenGlMayOfferMoreSamplesInsteadOfFour) {
    const Scene scene{
        .targets = {{.format = Format::D24S8, .samples = 4, .storage = Storage::Renderbuffer}}};
    Capabilities device = richDevice(Api::OpenGl);
    device.formats[Format::D24S8].renderbufferSamples = 1 | 8;
    EXPECT_FALSE(findLack(scene, device).value().mandatory);
    device.formats[Format::D24S8].renderbufferSamples = 1 | 2;
    EXPECT_TRUE(findLack(scene, device).value().mandatory);
}

} // namespace
} // namespace stencil
