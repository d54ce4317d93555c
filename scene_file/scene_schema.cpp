#include "backends/named_routes.hpp"
#include "backends/profile.hpp"
#include "scene_file/scene_fields.hpp"
#include "scene_file/scene_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <set>

namespace stencil {
namespace {

using Schema = nlohmann::json;

Schema anyOf(const Schema& choices) { return {{"anyOf", choices}}; }
Schema referenceTo(const std::string& name) { return {{"$ref", "#/$defs/" + name}}; }
Schema listOf(const Schema& items, std::size_t count) {
    return {{"type", "array"}, {"items", items}, {"minItems", count}, {"maxItems", count}};
}
Schema objectWith(const Schema& properties) {
    return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

std::string otherSpellingPattern() {
    std::set<std::string_view> firstWords;
    for (const Api api : allOf<Api>()) {
        for (const std::string_view prefix : profileOf(api).enumPrefixes) {
            firstWords.insert(prefix.substr(0, prefix.find('_')));
        }
    }
    return fmt::format("[A-Z]|^({})_", fmt::join(firstWords, "|"));
}

template <class T> Schema schemaOf();

template <HasFields T> Schema propertiesOf() {
    Schema properties = Schema::object();
    forEachField<T>([&]<class Value>(const Field<T, Value>& each) {
        if (each.style == FieldStyle::Channels) {
            properties[each.name] =
                anyOf({schemaOf<Value>(), listOf({{"enum", {true, false, 1, 0}}}, 4)});
        } else if (each.style != kInternal) {
            properties[each.name] = schemaOf<Value>();
        }
    });
    return properties;
}

Schema commandSchema() {
    Schema kinds = Schema::object();
    for (std::size_t kind = 0; kind < kCommandNames.size(); ++kind) {
        kinds[std::string(kCommandNames[kind])] =
            std::visit([]<class T>(const T&) { return schemaOf<T>(); }, commandOfKind(kind));
    }
    Schema object = objectWith(kinds);
    object["minProperties"] = object["maxProperties"] = 1;
    return anyOf({{{"enum", kCommandNames}}, object});
}

template <class T> Schema schemaOf() {
    if constexpr (std::is_same_v<T, Command>) {
        return commandSchema();
    } else if constexpr (std::is_same_v<T, SetState>) {
        Schema properties = propertiesOf<State>();
        properties["both"] = properties["front"];
        return objectWith(properties);
    } else if constexpr (std::is_same_v<T, FaceState>) {
        return referenceTo("face");
    } else if constexpr (std::is_same_v<T, Place>) {
        return referenceTo("place");
    } else if constexpr (std::is_same_v<T, Rect>) {
        return referenceTo("rect");
    } else if constexpr (std::is_same_v<T, Quad>) {
        return anyOf({schemaOf<Rect>(), objectWith(propertiesOf<T>())});
    } else if constexpr (std::is_same_v<T, Vertex>) {
        Schema list = listOf(schemaOf<float>(), 3);
        list["minItems"] = 2;
        return anyOf({list, objectWith(propertiesOf<T>())});
    } else if constexpr (std::is_same_v<T, Route>) {
        return anyOf({{{"enum", routeNames()}}, objectWith(propertiesOf<T>())});
    } else if constexpr (std::is_same_v<T, Pattern>) {
        return anyOf({schemaOf<int>(), schemaOf<Pattern::Kind>(), objectWith(propertiesOf<T>())});
    } else if constexpr (std::is_same_v<T, DepthPattern>) {
        return anyOf({schemaOf<float>(), objectWith(propertiesOf<T>())});
    } else if constexpr (HasFields<T>) {
        return objectWith(propertiesOf<T>());
    } else if constexpr (kIsOptional<T>) {
        return anyOf({schemaOf<typename T::value_type>(), {{"type", "null"}}});
    } else if constexpr (kIsVector<T>) {
        return {{"type", "array"}, {"items", schemaOf<typename T::value_type>()}};
    } else if constexpr (kIsArray<T>) {
        return listOf(schemaOf<typename T::value_type>(), T{}.size());
    } else if constexpr (NamedEnum<T>) {
        return anyOf({{{"enum", namesOf(T{})}}, referenceTo("other_spelling")});
    } else if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, float>) {
        return {{"type", std::is_same_v<T, bool> ? "boolean" : "number"}};
    } else {
        return referenceTo("integer");
    }
}

} // namespace

std::string sceneSchema() {
    Schema properties = propertiesOf<Scene>();
    properties["format"] = {{"const", kSceneFormat}};
    properties["notes"] = {{"description", "Anything; it is not read"}};
    properties["$schema"] = {{"type", "string"}};
    Schema schema = objectWith(properties);
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema";
    schema["title"] = "stencil-cts scene";
    schema["$defs"] = {
        {"integer", anyOf({{{"type", "integer"}},
                           {{"type", "string"}, {"pattern", "^(0[xX][0-9a-fA-F]+|-?[0-9]+)$"}}})},
        {"other_spelling",
         {{"description", "An API's own name, or another letter case"},
          {"type", "string"},
          {"pattern", otherSpellingPattern()}}},
        {"rect", listOf(schemaOf<int>(), 4)},
        {"place", objectWith(propertiesOf<Place>())},
        {"face", objectWith(propertiesOf<FaceState>())}};
    return schema.dump(1) + "\n";
}

} // namespace stencil
