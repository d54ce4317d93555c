#include "suite/causes/factor_builders.hpp"

// The state of draws, and how it changes from one to the next.
namespace stencil {
namespace {

/// Completes a factor of which each face has values. `visit(face, change)` gives each value to
/// `change`, and stores what that returns.
template <class Visit> Factor ofFaces(Factor factor, Visit visit) {
    factor.valuesIn = [visit](const Scene& scene) {
        Values values = 0;
        forEachSite<const Draw>(scene, [&](auto site) {
            for (FaceState face : {site.state.front, site.state.back}) {
                visit(face, [&](int value) {
                    values |= only(site.state.stencilTest ? value : 0);
                    return value;
                });
            }
        });
        return values;
    };
    factor.change = [visit](Scene& scene, Values from, int to) {
        forEachSite<Draw>(scene, [&](auto site) {
            for (FaceState* face : {&site.state.front, &site.state.back}) {
                visit(*face, [&](int value) {
                    return holds(from, value) && site.state.stencilTest ? to : value;
                });
            }
        });
    };
    return factor;
}

Factor maskFactor(std::string_view name, std::string_view clause, const Rule& rule,
                  std::uint32_t FaceState::*mask) {
    return ofFaces({name, FactorKind::Equation, &rule, clause, {"full", "partial", "0"}},
                   [mask](FaceState& face, const auto& change) {
                       const std::uint32_t bits = face.*mask & 0xFFU;
                       const int value = bits == 0xFFU ? 0 : 1 + valueOf(bits == 0);
                       if (const int to = change(value); to != value) {
                           face.*mask = std::array{kAllBits, 0x5AU, 0U}[to];
                       }
                   });
}

Values facesIn(const Scene& scene) {
    Values values = 0;
    forEachSite<const Draw>(scene, [&](auto site) {
        for (const Face face : allOf<Face>()) {
            values |= showsFace(site.command, site.state, face) ? only(valueOf(face)) : 0;
        }
    });
    return values;
}

/// The state and the culling turn with the primitives, so that the expected image stays.
void turnFaces(Scene& scene, Values /*from*/, int to) {
    forEachSite<Draw>(scene, [&](auto site) {
        const auto wanted = static_cast<Face>(to);
        State& state = site.state;
        if (!isPolygon(site.command.primitive)) {
            return;
        }
        if (!showsFace(site.command, state, wanted)) {
            std::swap(state.front, state.back);
            state.cull = std::array{CullMode::None, CullMode::Back, CullMode::Front,
                                    CullMode::Both}[indexOf(state.cull)];
        }
        for (Quad& quad : site.command.quads) {
            quad.winding = state.windingOf(wanted);
        }
        for (Triangle& triangle : site.command.triangles) {
            if (windingOf(triangle) != state.windingOf(wanted)) {
                std::swap(triangle[1], triangle[2]);
            }
        }
    });
}

/// A driver may skip work for a face, or for an op, that it takes for idle. Shrinking makes all
/// that it can idle, so these two are put back in by experiments.
void addIdlenessFactors(std::vector<Factor>& list) {
    list.push_back(ofEach<Draw>(
        {"idle_face",
         FactorKind::Equation,
         &rules::kFacing,
         "{}",
         {"one face has only KEEP ops", "both faces have an op that writes"}},
        [](auto site) {
            return valueOf(site.state.stencilTest && site.state.front.mayWrite() &&
                           site.state.back.mayWrite());
        },
        [](auto site, int to) {
            State& state = site.state;
            FaceState& idle =
                state.face(showsFace(site.command, state, Face::Front) ? Face::Back : Face::Front);
            idle.pass = to == 0 ? StencilOp::Keep : StencilOp::Invert;
            idle.fail = idle.depthFail = idle.pass;
        }));
    list.push_back(ofFaces({"idle_ops",
                            FactorKind::Equation,
                            &rules::kStencilOp,
                            "{}",
                            {"only one op of the face writes", "several ops of a face write"}},
                           [](FaceState& face, const auto& change) {
                               const std::array ops{&face.pass, &face.depthFail, &face.fail};
                               int writing = 0;
                               for (const StencilOp* op : ops) {
                                   writing += valueOf(*op != StencilOp::Keep);
                               }
                               const int value = valueOf(writing > 1);
                               if (writing == 0 || change(value) == value) {
                                   return;
                               }
                               for (StencilOp* op : ops) {
                                   if (value == 0 && *op == StencilOp::Keep) {
                                       *op = StencilOp::Invert;
                                   } else if (value == 1 && *op != StencilOp::Keep &&
                                              writing-- > 1) {
                                       *op = StencilOp::Keep;
                                   }
                               }
                           }));
}

void addEquationFactors(std::vector<Factor>& list) {
    list.push_back(
        maskFactor("read_mask", "the read mask is {}", rules::kStencilTest, &FaceState::readMask));
    list.push_back(
        maskFactor("write_mask", "the write mask is {}", rules::kStencilOp, &FaceState::writeMask));
    list.push_back({"face",
                    FactorKind::Equation,
                    &rules::kFacing,
                    "a polygon shows its {}",
                    {"front", "back"},
                    facesIn,
                    turnFaces,
                    only(0) | only(1)});
    list.push_back(ofFaces({.name = "compare",
                            .kind = FactorKind::Equation,
                            .rule = &rules::kStencilTest,
                            .clause = "the stencil function is {}",
                            .words = {"ALWAYS", "GREATER_EQUAL", "NOT_EQUAL", "GREATER",
                                      "LESS_EQUAL", "EQUAL", "LESS", "NEVER"},
                            .anyOther = "any that can fail"},
                           [](FaceState& face, const auto& change) {
                               constexpr int kAlways = valueOf(CompareOp::Always);
                               face.compare = static_cast<CompareOp>(
                                   kAlways - change(kAlways - valueOf(face.compare)));
                           }));
    list.push_back(ofFaces({.name = "op",
                            .kind = FactorKind::Equation,
                            .rule = &rules::kStencilOp,
                            .clause = "the op is {}",
                            .words = {"KEEP", "ZERO", "REPLACE", "INCR_SAT", "DECR_SAT", "INVERT",
                                      "INCR_WRAP", "DECR_WRAP"},
                            .anyOther = "any that writes"},
                           [](FaceState& face, const auto& change) {
                               for (const OpSlot slot : allOf<OpSlot>()) {
                                   face.op(slot) =
                                       static_cast<StencilOp>(change(valueOf(face.op(slot))));
                               }
                           }));
    list.push_back(ofAny<Draw>(
        yesOrNo("wide_reference", "the reference is out of range", &rules::kWideReference),
        [](auto site) {
            return (site.state.front.reference | site.state.back.reference) >> 8 != 0;
        },
        [](auto site) {
            site.state.front.reference &= 0xFF;
            site.state.back.reference &= 0xFF;
        }));
}

/// That a part of the state is not the same in all draws. `copy(from, to)` copies that part.
Factor changeOf(std::string_view name, std::string_view clause,
                void (*copy)(const State&, State&)) {
    const auto takeOut = [copy](Scene& scene) {
        State last;
        forEachSite<Draw>(scene, [&](auto site) { last = site.state; });
        forEachSite<Draw>(scene, [&](auto site) { copy(last, site.state); });
    };
    const auto has = [copy](const Scene& scene) {
        const State* previous = nullptr;
        bool changes = false;
        forEachSite<const Draw>(scene, [&](auto site) {
            State carried = site.state;
            copy(previous != nullptr ? *previous : site.state, carried);
            changes = changes || carried != site.state;
            previous = &site.state;
        });
        return changes;
    };
    return ofScene(yesOrNo(name, clause, &rules::kStatePersists, FactorKind::Presence), has,
                   takeOut);
}

template <auto... kMembers> void copyFaces(const State& from, State& to) {
    ((to.front.*kMembers = from.front.*kMembers, to.back.*kMembers = from.back.*kMembers), ...);
}

void addChangeFactors(std::vector<Factor>& list) {
    list.push_back(changeOf("new_read_mask", "the read mask changes between draws",
                            copyFaces<&FaceState::readMask>));
    list.push_back(changeOf("new_write_mask", "the write mask changes between draws",
                            copyFaces<&FaceState::writeMask>));
    list.push_back(changeOf("new_reference", "the reference changes between draws",
                            copyFaces<&FaceState::reference>));
    list.push_back(changeOf("new_depth_test", "the depth test is switched between draws",
                            [](const State& from, State& to) { to.depthTest = from.depthTest; }));
}

/// A test with nothing to test must do nothing, so switching it off keeps the expected images.
void addNeedlessTestFactors(std::vector<Factor>& list) {
    list.push_back(ofAny<Draw>(
        yesOrNo("test_without_stencil", "stencil is tested on a format that has none",
                &rules::kNoStencil),
        [](auto site) {
            return site.state.stencilTest && !hasStencil(site.scene.targetOf(site.pass.at).format);
        },
        [](auto site) { site.state.stencilTest = false; }));
    list.push_back(ofAny<Draw>(
        yesOrNo("test_without_depth", "depth is tested on a format that has none",
                &rules::kDepthOrder),
        [](auto site) {
            return site.state.depthTest && !hasDepth(site.scene.targetOf(site.pass.at).format);
        },
        [](auto site) { site.state.depthTest = false; }));
}

} // namespace

void addStateFactors(std::vector<Factor>& list) {
    list.push_back(
        ofField<Draw>(yesOrNo("sample_mask", "there is a sample mask", &rules::kMultisample),
                      &State::sampleMask));
    list.push_back(
        ofField<Draw>(yesOrNo("alpha_to_coverage", "alpha-to-coverage is on", &rules::kMultisample),
                      &State::alphaToCoverage));
    list.push_back(ofField<Draw>(yesOrNo("viewport", "there is a viewport", &rules::kTarget),
                                 &State::viewport));
    list.push_back(ofEach<Draw>(
        {"cull",
         FactorKind::Feature,
         &rules::kFacing,
         "{} faces are culled",
         {"no", "front", "back", "all"}},
        [](auto site) { return valueOf(site.state.cull); },
        [](auto site, int to) { site.state.cull = static_cast<CullMode>(to); }));
    list.push_back(ofAny<Draw>(
        yesOrNo("front_face", "the front is counter-clockwise", &rules::kFacing),
        [](auto site) { return site.state.frontFace != Winding::Clockwise; },
        [](auto site) {
            site.state.frontFace = Winding::Clockwise;
            for (Quad& quad : site.command.quads) {
                quad.winding = opposite(quad.winding);
            }
            for (Triangle& triangle : site.command.triangles) {
                std::swap(triangle[1], triangle[2]);
            }
        }));
    list.push_back(ofField<Draw>(yesOrNo("color_mask", "colour writes are masked", nullptr),
                                 &State::colorMask));
    list.push_back(ofField<Draw>(yesOrNo("blend", "blending is on", nullptr, FactorKind::Equation),
                                 &State::blend));
    list.push_back(ofAny<Draw>(
        yesOrNo("depth_never", "the depth function is NEVER", &rules::kDepthOrder),
        [](auto site) {
            return site.state.depthTest && site.state.depthCompare == CompareOp::Never;
        },
        [](auto site) {
            site.state.depthCompare = CompareOp::Greater;
            for (Quad& quad : site.command.quads) {
                quad.depth = 0;
            }
        }));
    Factor depth = ofEach<Draw>(
        {"depth_test",
         FactorKind::Equation,
         &rules::kDepthOrder,
         "depth is {}",
         {"not tested", "tested and written", "tested but not written"}},
        [](auto site) { return site.state.depthTest ? 2 - valueOf(site.state.depthWrite) : 0; },
        [](auto site, int to) {
            site.state.depthCompare =
                site.state.depthTest ? site.state.depthCompare : CompareOp::Always;
            site.state.depthTest = to != 0;
            site.state.depthWrite = to != 2;
        });
    depth.probes = only(1);
    depth.anyOther = "tested";
    list.push_back(depth);
    addNeedlessTestFactors(list);
    addChangeFactors(list);
    addEquationFactors(list);
    addIdlenessFactors(list);
}

} // namespace stencil
