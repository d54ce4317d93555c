#pragma once

#include "scene_file/scene_fields.hpp"
#include "suite/catalog/catalog.hpp"
#include "suite/catalog/random.hpp"

#include <bit>

// A digest of what a scene holds. It does not depend on how scene files are written, and leaves out
// every field that has its default, so a field that a later release adds does not change it.
namespace stencil::released {

class SceneDigest {
  public:
    /// Of all the scenes of a case.
    static std::uint32_t of(const Case& digested) {
        SceneDigest digest;
        if (digested.sweep) {
            for (int batch = 0; batch < SweepSlice::kBatches; ++batch) {
                digest.add(digested.sweep->scene(batch));
            }
        } else {
            digest.add(digested.build());
        }
        return static_cast<std::uint32_t>(digest.digest_ ^ digest.digest_ >> 32U);
    }

  private:
    void addText(std::string_view text) { digest_ = digestOf(text, digest_); }

    void addNumber(std::uint64_t number) { digest_ = (digest_ ^ number) * 0x100000001B3U + 1; }

    template <class T> void add(const T& value) {
        if constexpr (HasFields<T>) {
            static const T defaults{};
            forEachField<T>([&](const auto& each) {
                if (value.*each.member != defaults.*each.member) {
                    addText(each.name);
                    add(value.*each.member);
                }
            });
            addText("}");
        } else if constexpr (kIsOptional<T>) {
            add(value.value());
        } else if constexpr (kIsVector<T> || kIsArray<T>) {
            addNumber(value.size());
            for (const auto& item : value) {
                add(item);
            }
        } else if constexpr (NamedEnum<T>) {
            addText(nameOf(value));
        } else {
            addNumber(static_cast<std::uint64_t>(value));
        }
    }

    void add(float value) { addNumber(std::bit_cast<std::uint32_t>(value)); }
    void add(const Rect& rect) { add(std::array{rect.x, rect.y, rect.width, rect.height}); }
    void add(const SetState& set) { add(set.state); }

    void add(const Command& command) {
        addText(kCommandNames[command.index()]);
        std::visit([&](const auto& typed) { add(typed); }, command);
    }

    std::uint64_t digest_ = digestOf("");
};

} // namespace stencil::released
