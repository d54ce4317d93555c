#include "backends/transcript/speller.hpp"

#include "backends/draw_list.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <cctype>

namespace stencil::transcript {
namespace {

std::string_view nameIn(std::string_view hint) {
    hint.remove_prefix(hint.starts_with('>') ? 1 : 0);
    return hint.substr(0, hint.find('*'));
}

std::size_t countOf(const Value& list, const Values& siblings) {
    const std::size_t star = list.hint.find('*');
    for (const Value& sibling : siblings) {
        if (star != std::string_view::npos && sibling.name == list.hint.substr(star + 1)) {
            return sibling.bits();
        }
    }
    return 1;
}

bool isAllZero(const Value& value) {
    const auto* bytes = static_cast<const std::byte*>(value.address);
    return std::all_of(bytes, bytes + value.shape->size,
                       [](std::byte each) { return each == std::byte{0}; });
}

/// "VkImageCreateInfo" gives "imageInfo", and "D3D12_RESOURCE_DESC" gives "resourceDesc".
std::string stemOf(std::string_view type) {
    for (const std::string_view prefix :
         {"VkPipeline", "Vk", "ID3D12", "ID3D11", "IDirect3D", "D3D12_", "D3D11_", "D3D"}) {
        if (type.starts_with(prefix) && type.size() > prefix.size() && type != "VkPipelineLayout") {
            type.remove_prefix(prefix.size());
            break;
        }
    }
    const bool isInCapitals = std::none_of(type.begin(), type.end(),
                                           [](unsigned char c) { return std::islower(c) != 0; });
    std::string stem;
    for (const std::string_view word : split(type, '_')) {
        stem += std::string(word.substr(0, 1)) +
                (isInCapitals ? lowerCase(word.substr(1)) : std::string(word.substr(1)));
    }
    for (const std::string_view noise : {"Create", "KHR", "EXT"}) {
        if (const std::size_t at = stem.find(noise); at != std::string::npos) {
            stem.erase(at, noise.size());
        }
    }
    stem.erase(stem.find_last_not_of("0123456789") + 1);
    return lowerCase(stem.substr(0, 1)) + stem.substr(1);
}

std::string flagsText(std::uint64_t bits, const Enumeration& flags) {
    std::vector<std::string> names;
    for (const auto& [flag, name] : flags.values) {
        if (flag != 0 && (bits & flag) == flag) {
            names.emplace_back(name);
            bits &= ~flag;
        }
    }
    if (bits != 0 || names.empty()) {
        names.push_back(hexNumber(bits));
    }
    return joined(names, " | ");
}

} // namespace

std::uint64_t Value::bits() const {
    std::uint64_t low = 0;
    std::memcpy(&low, address, std::min(shape->size, sizeof low));
    return low;
}

Speller::Speller(Transcript& transcript, const ApiTypes& types)
    : transcript_(transcript), types_(types) {
    specials["code"] = [this](const Value& value, const Values&) {
        const auto* code = value.as<const void*>();
        return code == nullptr ? "nullptr" : transcript_.pointerTo(code);
    };
    specials["codeSize"] = [this](const Value& /*size*/, const Values& siblings) {
        const auto code = std::find_if(siblings.begin(), siblings.end(),
                                       [](const Value& each) { return each.hint == "code"; });
        return "sizeof " + spell(*code);
    };
    specials["params"] = [this](const Value& value, const Values&) {
        return "&" + transcript_.defineParams(*value.as<const ShaderParams*>());
    };
}

void Speller::call(std::string_view callee, Values arguments, std::string_view hints,
                   std::string_view checker) {
    const std::vector<std::string_view> words = split(hints, ' ');
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        arguments[i].name = std::to_string(i);
        arguments[i].hint = i < words.size() && words[i] != "-" ? words[i] : "";
    }
    std::vector<std::string> texts;
    std::string made;
    std::string declaration;
    for (const Value& argument : arguments) {
        if (!argument.hint.starts_with('>')) {
            if (argument.hint != "!") {
                texts.push_back(spell(argument, arguments));
            }
            continue;
        }
        const std::string_view type = nameIn(argument.hint);
        const bool isInterface = type.starts_with('I');
        made = transcript_.newName(stemOf(type));
        declaration = fmt::format("{}{} {}{{}};\n", type, isInterface ? "*" : "", made);
        const bool isUntyped = argument.shape == shapeOf<void**>();
        texts.push_back(isUntyped ? fmt::format("IID_PPV_ARGS(&{})", made) : "&" + made);
        nameObject(isInterface ? nullptr : argument.shape->element, *argument.as<void* const*>(),
                   made);
        typesOfObjects_[made] = type;
    }
    const std::string called = fmt::format("{}({})", callee, joined(texts));
    // To finish a command list changes its context, whether the list is used or not.
    transcript_.define(
        callee.find("Finish") == std::string_view::npos ? made : "",
        declaration + (checker.empty() ? called : fmt::format("{}({})", checker, called)) + ";");
}

void Speller::nameObject(const Shape* shape, const void* object, std::string expression) {
    objects_[{object, shape}] = std::move(expression);
}

std::string Speller::nameOfObject(const Shape* shape, const void* object) const {
    if (object == nullptr) {
        return std::string(types_.nullObject);
    }
    for (const Shape* key : {shape, static_cast<const Shape*>(nullptr)}) {
        if (const auto found = objects_.find({object, key}); found != objects_.end()) {
            return found->second;
        }
    }
    throw std::logic_error(fmt::format("a call uses a {} that no recorded call has made",
                                       shape != nullptr ? typeNameOf(shape) : "thing"));
}

std::string_view Speller::typeNameOf(const Shape* shape) const {
    if (const auto found = types_.names.find(shape); found != types_.names.end()) {
        return found->second;
    }
    switch (shape->kind) {
    case Shape::Kind::Float: return "float";
    case Shape::Kind::Signed: return "int32_t";
    case Shape::Kind::Unsigned:
        return shape->size == sizeof(std::uint64_t) ? "uint64_t" : "uint32_t";
    default: return "";
    }
}

const Enumeration* Speller::enumerationOf(const Value& value) const {
    const std::string_view hinted = nameIn(value.hint);
    const auto found = types_.enumerations.find(hinted.empty() ? typeNameOf(value.shape) : hinted);
    return found == types_.enumerations.end() ? nullptr : &found->second;
}

std::string Speller::spell(const Value& value, const Values& siblings) {
    for (const std::string_view name : {nameIn(value.hint), typeNameOf(value.shape)}) {
        if (const auto special = specials.find(name); special != specials.end()) {
            return special->second(value, siblings);
        }
    }
    switch (value.shape->kind) {
    case Shape::Kind::Float: return floatText(value.as<float>());
    case Shape::Kind::Structure: return spellStructure(value);
    case Shape::Kind::Pointer: return spellPointer(value, siblings);
    case Shape::Kind::Array: {
        std::size_t count = value.shape->size / value.shape->element->size;
        const auto* first = static_cast<const std::byte*>(value.address);
        while (count > 0 && isAllZero({"", value.shape->element,
                                       first + (count - 1) * value.shape->element->size})) {
            --count;
        }
        return spellElements(value, first, count);
    }
    default: return spellNumber(value);
    }
}

std::string Speller::spellNumber(const Value& value) const {
    const std::uint64_t bits = value.bits();
    const bool isEnumerator = value.shape->kind == Shape::Kind::Enumeration;
    std::string text =
        nameIn(value.hint) == "hex" || bits > INT32_MAX ? hexNumber(bits) : std::to_string(bits);
    if (value.shape->kind == Shape::Kind::Signed && value.shape->size == sizeof(std::int32_t)) {
        text = std::to_string(value.as<std::int32_t>());
    }
    if (const Enumeration* enumeration = enumerationOf(value)) {
        for (const auto& [number, name] : enumeration->values) {
            if (number == bits) {
                return std::string(name);
            }
        }
        text = enumeration->kind == Enumeration::Kind::Flags ? flagsText(bits, *enumeration) : text;
    }
    const bool needsCast =
        isEnumerator && std::isdigit(static_cast<unsigned char>(text.back())) != 0;
    return needsCast ? fmt::format("{}({})", typeNameOf(value.shape), text) : text;
}

std::string Speller::spellStructure(const Value& value) {
    const auto described = types_.structures.find(value.shape);
    if (described == types_.structures.end()) {
        throw std::logic_error("no table describes the structure of " + value.name);
    }
    Values members;
    for (const Member& member : described->second) {
        if (member.isActive == nullptr || member.isActive(value.address)) {
            members.push_back({std::string(member.name), member.shape,
                               static_cast<const std::byte*>(value.address) + member.offset,
                               member.hint});
        }
    }
    std::vector<std::string> texts;
    for (const Value& member : members) {
        const Enumeration* enumeration = enumerationOf(member);
        const bool isChoice =
            enumeration != nullptr && enumeration->kind == Enumeration::Kind::Choice;
        const std::string text = isAllZero(member) && !isChoice ? "{}" : spell(member, members);
        if (text != "{}" && text != "nullptr") {
            texts.push_back(fmt::format(".{} = {}", member.name, text));
        }
    }
    return "{" + joined(texts) + "}";
}

std::string Speller::spellElements(const Value& list, const void* first, std::size_t count) {
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < count; ++i) {
        const Shape* element = list.shape->element;
        texts.push_back(
            spell({list.name, element, static_cast<const std::byte*>(first) + i * element->size,
                   nameIn(list.hint)}));
    }
    return "{" + joined(texts) + "}";
}

std::string Speller::spellPointer(const Value& value, const Values& siblings) {
    const auto* target = value.as<const void*>();
    const Shape* element = value.shape->element;
    if (element->kind == Shape::Kind::Opaque && element != shapeOf<void>()) {
        return nameOfObject(value.shape, target);
    }
    const std::size_t count = value.hint.ends_with("*four") ? 4 : countOf(value, siblings);
    if (target == nullptr || count == 0) {
        return "nullptr";
    }
    if (element == shapeOf<char>()) {
        return fmt::format("\"{}\"", static_cast<const char*>(target));
    }
    if (element->kind == Shape::Kind::Structure && count == 1) {
        return addressOf(element, target, value.hint != "changed");
    }
    const std::string items = spellElements(value, target, count);
    const bool holdsInterfaces = nameIn(value.hint).starts_with('I');
    const std::string_view type = holdsInterfaces ? nameIn(value.hint) : typeNameOf(element);
    const auto only = typesOfObjects_.find(items.substr(1, items.size() - 2));
    if (only != typesOfObjects_.end() && only->second == type) {
        return "&" + only->first;
    }
    const bool isNumber = element->kind < Shape::Kind::Enumeration;
    std::string name = transcript_.newName(isNumber ? "values" : stemOf(type) + "List");
    transcript_.define(name, holdsInterfaces
                                 ? fmt::format("{}* const {}[] = {};", type, name, items)
                                 : fmt::format("const {} {}[] = {};", type, name, items));
    return name;
}

std::string Speller::addressOf(const Shape* shape, const void* address, bool isConstant) {
    const std::string_view type = typeNameOf(shape);
    const std::string text = spell({std::string(type), shape, address});
    const std::string name = transcript_.newName(stemOf(type));
    transcript_.define(name, fmt::format("{}{} {}{}{};", isConstant ? "const " : "", type, name,
                                         text.starts_with('{') ? "" : " = ", text));
    return "&" + name;
}

} // namespace stencil::transcript
