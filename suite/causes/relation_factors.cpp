#include "suite/causes/factor_builders.hpp"

#include <bit>

// Values that drivers make shortcuts for, within a face and between the faces.
namespace stencil {
namespace {

constexpr std::uint32_t kByte = 0xFF;

std::uint32_t readBits(const FaceState& face) { return face.readMask & kByte; }
std::uint32_t writtenBits(const FaceState& face) { return face.writeMask & kByte; }
std::uint32_t referenceBits(const FaceState& face) { return face.reference & kByte; }
std::uint32_t lowestBitOf(std::uint32_t bits) { return bits & (0U - bits); }

/// The bit below it, or for the lowest the one above.
std::uint32_t neighbourOf(std::uint32_t bit) { return bit == 1 ? 2 : bit >> 1U; }

bool compares(const FaceState& face) {
    return face.compare != CompareOp::Always && face.compare != CompareOp::Never;
}

bool replaces(const FaceState& face) {
    return face.pass == StencilOp::Replace || face.fail == StencilOp::Replace ||
           face.depthFail == StencilOp::Replace;
}

bool usesReference(const FaceState& face) { return compares(face) || replaces(face); }

/// `takeOut` gets the state, and the face of it that has the relation.
Factor relation(std::string_view name, std::string_view clause,
                const std::function<bool(const State&, Face)>& has,
                const std::function<void(State&, Face)>& takeOut) {
    return ofScene(
        yesOrNo(name, clause, nullptr, FactorKind::Detail),
        [has](const Scene& scene) {
            bool found = false;
            forEachSite<const Draw>(scene, [&](auto site) {
                found = found || (site.state.stencilTest &&
                                  (has(site.state, Face::Front) || has(site.state, Face::Back)));
            });
            return found;
        },
        [has, takeOut](Scene& scene) {
            forEachSite<Draw>(scene, [&](auto site) {
                // The face that is drawn comes first, so that it is the other that adapts.
                const Face shown =
                    showsFace(site.command, site.state, Face::Front) ? Face::Front : Face::Back;
                for (const Face face : {shown, opposite(shown)}) {
                    if (site.state.stencilTest && has(site.state, face)) {
                        takeOut(site.state, face);
                    }
                }
            });
        });
}

Factor withinFace(std::string_view name, std::string_view clause, bool (*has)(const FaceState&),
                  void (*takeOut)(FaceState&)) {
    return relation(
        name, clause, [has](const State& state, Face face) { return has(state.face(face)); },
        [takeOut](State& state, Face face) { takeOut(state.face(face)); });
}

/// That the faces differ in those fields.
template <auto... kMembers> Factor unequalFaces(std::string_view name, std::string_view clause) {
    return relation(
        name, clause,
        [](const State& state, Face /*face*/) {
            return ((state.front.*kMembers != state.back.*kMembers) || ...);
        },
        [](State& state, Face face) {
            ((state.face(opposite(face)).*kMembers = state.face(face).*kMembers), ...);
        });
}

void addMaskRelations(std::vector<Factor>& list) {
    list.push_back(withinFace(
        "wide_write_mask", "the write mask has bits beyond stencil's",
        [](const FaceState& face) { return face.writeMask > kByte && face.writeMask != kAllBits; },
        [](FaceState& face) { face.writeMask &= kByte; }));
    list.push_back(withinFace(
        "wide_read_mask", "the read mask has bits beyond stencil's",
        [](const FaceState& face) { return face.readMask > kByte && face.readMask != kAllBits; },
        [](FaceState& face) { face.readMask &= kByte; }));
    list.push_back(
        refining({"read_mask"},
                 withinFace(
                     "one_read_bit", "the read mask has one bit",
                     [](const FaceState& face) { return std::has_single_bit(readBits(face)); },
                     [](FaceState& face) { face.readMask |= neighbourOf(readBits(face)); })));
    list.push_back(
        refining({"write_mask"},
                 withinFace(
                     "one_written_bit", "the write mask has one bit",
                     [](const FaceState& face) { return std::has_single_bit(writtenBits(face)); },
                     [](FaceState& face) { face.writeMask |= neighbourOf(writtenBits(face)); })));
    list.push_back(
        refining({"read_mask", "write_mask"},
                 withinFace(
                     "disjoint_masks", "the read and write masks share no bit",
                     [](const FaceState& face) {
                         return readBits(face) != 0 && writtenBits(face) != 0 &&
                                (readBits(face) & writtenBits(face)) == 0;
                     },
                     [](FaceState& face) { face.writeMask |= lowestBitOf(readBits(face)); })));
    list.push_back(
        refining({"read_mask", "write_mask"},
                 withinFace(
                     "equal_masks", "the read and write masks are equal",
                     [](const FaceState& face) {
                         return readBits(face) == writtenBits(face) && readBits(face) != 0 &&
                                readBits(face) != kByte;
                     },
                     [](FaceState& face) { face.writeMask |= lowestBitOf(~writtenBits(face)); })));
}

void addReferenceRelations(std::vector<Factor>& list) {
    list.push_back(withinFace(
        "zero_reference", "a reference is 0",
        [](const FaceState& face) { return usesReference(face) && face.reference == 0; },
        [](FaceState& face) { face.reference = 0x59; }));
    list.push_back(withinFace(
        "full_reference", "a reference is all ones",
        [](const FaceState& face) { return usesReference(face) && referenceBits(face) == kByte; },
        [](FaceState& face) { face.reference ^= 1; }));
    list.push_back(
        refining({"read_mask"},
                 withinFace(
                     "unread_reference", "the reference has bits outside the read mask",
                     [](const FaceState& face) {
                         return compares(face) && readBits(face) != 0 &&
                                (referenceBits(face) & ~readBits(face)) != 0;
                     },
                     [](FaceState& face) { face.reference &= static_cast<int>(readBits(face)); })));
    list.push_back(refining(
        {"write_mask"}, withinFace(
                            "unwritten_reference", "the reference has no bit in the write mask",
                            [](const FaceState& face) {
                                return replaces(face) && referenceBits(face) != 0 &&
                                       writtenBits(face) != 0 &&
                                       (referenceBits(face) & writtenBits(face)) == 0;
                            },
                            [](FaceState& face) {
                                face.reference |= static_cast<int>(lowestBitOf(writtenBits(face)));
                            })));
}

void addFaceRelations(std::vector<Factor>& list) {
    list.push_back(refining(
        {"write_mask", "unequal_write_masks"},
        relation(
            "disjoint_face_masks", "the faces' write masks share no bit",
            [](const State& state, Face /*face*/) {
                return writtenBits(state.front) != 0 && writtenBits(state.back) != 0 &&
                       (writtenBits(state.front) & writtenBits(state.back)) == 0;
            },
            [](State& state, Face face) {
                state.face(opposite(face)).writeMask |= lowestBitOf(writtenBits(state.face(face)));
            })));
    list.push_back(unequalFaces<&FaceState::writeMask>("unequal_write_masks",
                                                       "the faces' write masks differ"));
    list.push_back(
        unequalFaces<&FaceState::readMask>("unequal_read_masks", "the faces' read masks differ"));
    list.push_back(
        unequalFaces<&FaceState::reference>("unequal_references", "the faces' references differ"));
    list.push_back(
        unequalFaces<&FaceState::compare>("unequal_functions", "the faces' functions differ"));
    list.push_back(unequalFaces<&FaceState::fail, &FaceState::depthFail, &FaceState::pass>(
        "unequal_ops", "the faces' ops differ"));
}

} // namespace

void addRelationFactors(std::vector<Factor>& list) {
    addMaskRelations(list);
    addReferenceRelations(list);
    list.push_back(refining({"idle_ops"}, withinFace(
                                              "equal_ops", "a face's three ops are equal",
                                              [](const FaceState& face) {
                                                  return face.pass != StencilOp::Keep &&
                                                         face.fail == face.pass &&
                                                         face.depthFail == face.pass;
                                              },
                                              [](FaceState& face) {
                                                  face.depthFail = face.pass == StencilOp::Invert
                                                                       ? StencilOp::Zero
                                                                       : StencilOp::Invert;
                                              })));
    addFaceRelations(list);
}

} // namespace stencil
