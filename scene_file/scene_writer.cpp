#include "base/json.hpp"
#include "scene_file/scene_fields.hpp"
#include "scene_file/scene_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

namespace stencil {
namespace {

using Texts = std::vector<std::string>;

std::string patternText(const Pattern& pattern);
std::string claimText(const AuthorClaim& claim);

/// Only the fields that differ from `base`.
template <class T>
std::string valueText(const T& value, const T& base = {}, FieldStyle style = FieldStyle::Plain) {
    Texts items;
    if constexpr (std::is_same_v<T, Pattern>) {
        return patternText(value);
    } else if constexpr (std::is_same_v<T, AuthorClaim>) {
        return claimText(value);
    } else if constexpr (HasFields<T>) {
        forEachField<T>([&](const auto& each) {
            if (each.style == FieldStyle::Always || value.*each.member != base.*each.member) {
                items.push_back(
                    fmt::format("\"{}\": {}", each.name,
                                valueText(value.*each.member, base.*each.member, each.style)));
            }
        });
        return fmt::format("{{{}}}", fmt::join(items, ", "));
    } else if constexpr (kIsOptional<T>) {
        return value ? valueText(*value, {}, style) : "null";
    } else if constexpr (kIsVector<T> || kIsArray<T>) {
        for (const auto& item : value) {
            items.push_back(valueText(item));
        }
        return fmt::format("[{}]", fmt::join(items, ", "));
    } else if constexpr (std::is_same_v<T, Rect>) {
        return valueText(std::array{value.x, value.y, value.width, value.height});
    } else if constexpr (NamedEnum<T>) {
        return fmt::format("\"{}\"", nameOf(value));
    } else if constexpr (std::is_same_v<T, int> || std::is_same_v<T, std::uint32_t>) {
        return style == FieldStyle::Hex && value > 9 ? fmt::format("\"{:#04x}\"", value)
                                                     : std::to_string(value);
    } else {
        return fmt::format("{}", value);
    }
}

/// Always names the pattern, so that a seed cannot be taken for a constant.
std::string patternText(const Pattern& pattern) {
    if (pattern.kind == Pattern::Kind::Constant) {
        return valueText(pattern.value, {}, kHex);
    }
    return pattern == Pattern{}
               ? valueText(pattern.kind)
               : fmt::format(R"({{"pattern": {}, "value": {}}})", valueText(pattern.kind),
                             valueText(pattern.value, {}, kHex));
}

/// The key "stencil" is there exactly if the claim states stencil, even if that is 0.
std::string claimText(const AuthorClaim& claim) {
    Texts items;
    forEachField<AuthorClaim>([&](const auto& each) {
        const bool isStencil = std::string_view(each.name) == "stencil";
        const bool isSet = claim.*each.member != AuthorClaim{}.*each.member;
        if (isStencil ? claim.statesStencil : isSet && each.style != kInternal) {
            items.push_back(fmt::format("\"{}\": {}", each.name,
                                        valueText(claim.*each.member, {}, each.style)));
        }
    });
    return fmt::format("{{{}}}", fmt::join(items, ", "));
}

std::string commandText(const Command& command, State& state) {
    const std::string body =
        std::visit(Overloaded{[&](const SetState& set) {
                                  return valueText(set.state, std::exchange(state, set.state));
                              },
                              [](const auto& other) { return valueText(other); }},
                   command);
    const std::string_view name = kCommandNames[command.index()];
    return body == "{}" ? fmt::format("\"{}\"", name) : fmt::format("{{\"{}\": {}}}", name, body);
}

Texts entriesOf(const Scene& scene, const Texts& notes) {
    Texts entries{fmt::format("\"format\": {}", kSceneFormat)};
    if (!notes.empty()) {
        entries.push_back("\"notes\": " + compactText(notes));
    }
    if (!scene.apis.empty()) {
        entries.push_back("\"apis\": " + valueText(scene.apis));
    }
    const Target unstated = notes.empty() ? Target{} : Target{.width = 0, .height = 0};
    Texts targets;
    for (const Target& target : scene.targets) {
        targets.push_back(valueText(target, unstated));
    }
    entries.push_back(fmt::format("\"targets\": [{}]", fmt::join(targets, ", ")));
    if (scene.route != Route{}) {
        entries.push_back("\"route\": " + valueText(scene.route));
    }
    if (scene.stencilOnly) {
        entries.emplace_back("\"stencil_only\": true");
    }
    Texts commands;
    State state;
    for (std::size_t i = 0; i < countWrittenCommands(scene); ++i) {
        commands.push_back(commandText(scene.commands[i], state));
    }
    entries.push_back(fmt::format("\"commands\": [\n    {}\n  ]", fmt::join(commands, ",\n    ")));
    if (!scene.expectations.empty()) {
        entries.push_back("\"expect\": " + valueText(scene.expectations));
    }
    return entries;
}

std::string objectText(const Texts& entries) {
    return fmt::format("{{\n  {}\n}}\n", fmt::join(entries, ",\n  "));
}

} // namespace

std::size_t countWrittenCommands(const Scene& scene) {
    const bool endsPass =
        !scene.commands.empty() && std::holds_alternative<EndPass>(scene.commands.back());
    return scene.commands.size() - (endsPass ? 1 : 0);
}

std::string sceneText(const Scene& scene, const std::vector<std::string>& notes) {
    return objectText(entriesOf(scene, notes));
}

} // namespace stencil
