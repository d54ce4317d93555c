#include "scene_file/scene_file.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random_scene.hpp"

#include <gmock/gmock.h>

namespace stencil {
namespace {

FaceState frontOf(const std::string& fields) {
    return std::get<SetState>(
               parseScene(R"({"commands": [{"state": {"front": {)" + fields + "}}}]}", "f")
                   .commands.at(0))
        .state.front;
}

TEST(SceneFile, EverySceneSurvivesSaving) {
    for (const Case& each : Catalog::all().cases(Tier::Quick)) {
        const Scene scene = each.build();
        ASSERT_TRUE(parseScene(sceneText(scene), each.name) == scene) << each.name;
    }
    for (std::uint64_t index = 0; index < 500; ++index) {
        const Scene scene = randomScene({3, index});
        ASSERT_TRUE(parseScene(sceneText(scene), "random") == scene) << sceneText(scene);
    }
}

TEST(SceneFile, TakesEachApisSpelling) {
    EXPECT_EQ(frontOf(R"("pass": "GL_INCR")").pass, StencilOp::IncrSat);
    EXPECT_EQ(frontOf(R"("pass": "d3d12_stencil_op_incr")").pass, StencilOp::IncrWrap);
    EXPECT_EQ(frontOf(R"("pass": "D3D11_STENCIL_OP_INCR")").pass, StencilOp::IncrWrap);
    EXPECT_EQ(frontOf(R"("pass": "D3DSTENCILOP_INCRSAT")").pass, StencilOp::IncrSat);
    EXPECT_EQ(frontOf(R"("pass": "gl.INCR")").pass, StencilOp::IncrSat);
    EXPECT_EQ(frontOf(R"("pass": "increment-clamp")").pass, StencilOp::IncrSat);
    EXPECT_EQ(frontOf(R"("pass": "D3D12_STENCIL_OP_DECR_SAT")").pass, StencilOp::DecrSat);
    EXPECT_EQ(frontOf(R"("pass": "Gl_Incr_Wrap")").pass, StencilOp::IncrWrap);
    EXPECT_EQ(frontOf(R"("pass": "VK_STENCIL_OP_DECREMENT_AND_WRAP")").pass, StencilOp::DecrWrap);
    EXPECT_EQ(frontOf(R"("compare": "GL_LEQUAL")").compare, CompareOp::LessEqual);
    EXPECT_EQ(frontOf(R"("compare": "VK_COMPARE_OP_GREATER_OR_EQUAL")").compare,
              CompareOp::GreaterEqual);
}

TEST(SceneFile, TakesHexCommentsAndTrailingCommas) {
    EXPECT_EQ(frontOf("\"reference\": 0x5A, /* 0x1, \" */ \"read_mask\": \"0xf0\", // ]\n "
                      "\"write_mask\": 0xFFFFFFFF,"),
              (FaceState{.reference = 0x5A, .readMask = 0xF0}));
}

TEST(SceneFile, FillsInWhatIsLeftOut) {
    const Scene scene = parseScene(
        R"({"targets": [{"width": 32}], "commands": [{"upload": {"stencil": 7}}, "begin_pass",
        {"state": {"both": {"pass": "zero"}, "front_face": "ccw"}}, {"state": {"stencil_test": true}}, "draw"]})",
        "f");
    ASSERT_EQ(scene.commands.size(), 6U);
    EXPECT_EQ(std::get<Upload>(scene.commands[0]).stencil, (Pattern{Pattern::Kind::Constant, 7}));
    EXPECT_EQ(std::get<SetState>(scene.commands[3]).state.back.pass, StencilOp::Zero);
    EXPECT_EQ(std::get<Draw>(scene.commands[4]).quads,
              (std::vector{Quad{{0, 0, 32, 16}, Winding::CounterClockwise}}));
}

TEST(SceneFile, TakesWhatPeopleGuess) {
    const Scene scene = parseScene("{\"notes\": \"caf\xe9\", "
                                   R"("route": "dynamic", "commands": ["upload", "begin_pass",
            {"state": {"color_mask": [true, false, 1, 0]}},
            {"draw": {"triangles": [[[0, 0], [8, 0.5, 0.25], {"y": 8}]]}}]})",
                                   "f");
    EXPECT_EQ(scene.route.dynamic, kAllDynamic);
    EXPECT_EQ(std::get<Upload>(scene.commands[0]),
              (Upload{.stencil = Pattern{}, .depth = DepthPattern{}}));
    EXPECT_EQ(std::get<SetState>(scene.commands[2]).state.colorMask, 5U);
    EXPECT_EQ(std::get<Draw>(scene.commands[3]).triangles.at(0),
              (Triangle{{{0, 0}, {8, 0.5F, 0.25F}, {0, 8}}}));
}

TEST(SceneFile, ExpectsSurviveSaving) {
    const Scene scene = parseScene(R"({"apis": ["gles"], "expect": [{"x": 1}, {"depth": 0.5},
        {"stencil": 0, "color": [1, 2, 3, 4], "apis": ["vulkan", "d3d12"]}]})",
                                   "f");
    EXPECT_TRUE(scene.expectations.at(0).statesStencil);
    EXPECT_FALSE(scene.expectations.at(1).statesStencil);
    EXPECT_TRUE(parseScene(sceneText(scene), "saved") == scene) << sceneText(scene);
}

TEST(SceneFile, TheLastEndPassDoesNotCountTowardsTheLimit) {
    std::string commands = R"("begin_pass")";
    for (int i = 1; i < 20000; ++i) {
        commands += R"(, "state")";
    }
    EXPECT_EQ(parseScene(R"({"commands": [)" + commands + "]}", "f").commands.size(), 20001U);
}

TEST(SceneFile, RefusesWithThePlaceAndASuggestion) {
    const std::vector<std::pair<std::string, std::string>> refused{
        {"{\"commands\": [\n{\"state\": {\"back\":\n{\"pass\": \"INCR\"}}}]}",
         R"(f:3: commands[0].state.back.pass: "incr" saturates in OpenGL and wraps in Direct3D; write "incr_sat" or "incr_wrap")"},
        {"{\n\"comands\": []}", R"(f:2: comands: unknown key; did you mean "commands"?)"},
        {R"({"targets": [{"format": "d24s9"}]})", R"(did you mean "d24s8"?)"},
        {R"({"targets": [{"width": 1.5}]})", "targets[0].width: 1.5 is not a whole number"},
        {R"({"targets": [{"width": 32769}]})",
         "targets[0]: width and height must be from 1 to 32768"},
        {R"({"targets": [{"width": 16384, "height": 8192}]})", "more than 67,108,864 samples"},
        {"{\"commands\": [\"flush\",\n\"draw\"]}",
         R"(f:2: commands[1]: this command needs a pass; put "begin_pass" before it)"},
        {R"({"format": 2, "novelty": 1})", "use a newer stencil-cts"},
        {R"({"route": {}, "route": {}})", R"(the key "route" is there twice)"},
        {std::string(100000, '['), "nested deeper than the limit of 16"},
        {"{\n\n\"commands\" []}", "f:3: syntax error"},
        {"#!amber\nSHADER vertex v PASSTHROUGH", "this is an Amber script. A JSON scene is wanted"},
        {"# A comment\n[require]\nGLSL >= 1.10\n\n[test]\nclear",
         "piglit, VkRunner or Amber. A JSON scene"},
        {"[vertex shader]\nvoid main()\n{\n}", "A JSON scene is wanted"},
        {"# A comment\nSHADER vertex v PASSTHROUGH", "A JSON scene is wanted"},
        {"", "f:1: syntax error"}};
    for (const auto& [text, message] : refused) {
        EXPECT_THAT([file = text] { parseScene(file, "f"); },
                    testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
    }
}

TEST(SceneFile, TheCommittedSchemaIsCurrent) {
    EXPECT_EQ(readTextFile(Path(STENCIL_SOURCE_DIR) / "docs/scene.schema.json", 1), sceneSchema())
        << "run: build/stencil-cts schema > docs/scene.schema.json";
}

} // namespace
} // namespace stencil
