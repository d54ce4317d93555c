#include "backends/transcript/transcript.hpp"

#include "backends/draw_list.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>

namespace stencil::transcript {
namespace {

Transcript*& living() {
    static Transcript* one = nullptr;
    return one;
}

constexpr std::size_t sizeOf(Element element) {
    return std::array<std::size_t, 4>{1, 2, 4, 4}[indexOf(element)];
}

std::vector<std::uint32_t> elementsOf(std::span<const std::byte> bytes, Element element) {
    std::vector<std::uint32_t> values(bytes.size() / sizeOf(element));
    for (std::size_t i = 0; i < values.size(); ++i) {
        std::memcpy(&values[i], &bytes[i * sizeOf(element)], sizeOf(element));
    }
    return values;
}

/// The length of the shortest start that gives all values when it is repeated, by the prefix
/// function of Knuth, Morris and Pratt.
std::size_t periodOf(const std::vector<std::uint32_t>& values) {
    std::vector<std::size_t> matched(values.size());
    for (std::size_t i = 1; i < values.size(); ++i) {
        std::size_t length = matched[i - 1];
        while (length > 0 && values[i] != values[length]) {
            length = matched[length - 1];
        }
        matched[i] = length + (values[i] == values[length] ? 1 : 0);
    }
    return values.empty() ? 0 : values.size() - matched.back();
}

std::string listOf(std::span<const std::uint32_t> values, Element element,
                   std::string_view suffix) {
    constexpr std::size_t kMostValues = 200000;
    if (values.size() > kMostValues) {
        throw TooMuchData("its data would make a program of megabytes; export a smaller scene");
    }
    std::vector<std::string> texts;
    texts.reserve(values.size());
    for (const std::uint32_t value : values) {
        texts.push_back(element == Element::Float ? floatText(std::bit_cast<float>(value), suffix)
                                                  : hexNumber(value));
    }
    return joined(texts);
}

} // namespace

Transcript::Transcript(const Purpose& purpose) : purpose_(purpose) { living() = this; }
Transcript::~Transcript() { living() = nullptr; }

void Transcript::start(const std::function<std::unique_ptr<Recorder>(Transcript&)>& makeRecorder) {
    if (Transcript* transcript = living()) {
        transcript->state_ = {};
        transcript->queryResults.clear();
        transcript->counters.clear();
        transcript->recorder_ = makeRecorder(*transcript);
    }
}

Transcript* Transcript::started() {
    return living() != nullptr && living()->recorder_ ? living() : nullptr;
}
bool Transcript::isWanted() { return living() != nullptr; }

bool Transcript::doesWithout(Feature feature) {
    return living() != nullptr && !living()->purpose_.features.has(feature);
}

bool Transcript::withholds(std::string_view call) {
    // In every API, the names of the calls that do work or wait for it have one of these.
    constexpr auto kWords =
        nameList("draw", "clear", "copy", "blit", "stretch", "resolve", "discard", "invalidate",
                 "executebundle", "executeindirect", "vkcmd", "querypoolresults");
    if (started() == nullptr || !living()->purpose_.withholdsWork) {
        return false;
    }
    const std::string name = lowerCase(call);
    return std::any_of(kWords.begin(), kWords.end(),
                       [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

std::string Transcript::newName(std::string_view stem) {
    return fmt::format("{}{}", stem, ++state_.nameCounts[std::string(stem)]);
}

void Transcript::define(std::string name, std::string statement) {
    state_.statements.push_back({std::move(statement), std::move(name)});
}

void Transcript::defineConstant(std::string name, std::string text) {
    state_.constants.push_back({std::move(text), std::move(name)});
}

std::string Transcript::defineData(std::string_view stem, std::span<const std::byte> bytes,
                                   Element element) {
    const std::vector<std::uint32_t> values = elementsOf(bytes, element);
    const std::size_t period = periodOf(values);
    const bool repeats = values.size() > 16 && 2 * period <= values.size();
    const std::string list = listOf(std::span(values).first(repeats ? period : values.size()),
                                    element, isPage() ? "" : "f");
    std::string name = newName(stem);
    if (isPage()) {
        const auto type =
            nameList("Uint8Array", "Uint16Array", "Uint32Array", "Float32Array")[indexOf(element)];
        define(name, repeats ? fmt::format("const {} = repeated({}, {}, [{}]);", name, type,
                                           values.size(), list)
                             : fmt::format("const {} = new {}([{}]);", name, type, list));
    } else {
        const auto type = nameList("uint8_t", "uint16_t", "uint32_t", "float")[indexOf(element)];
        if (!repeats) {
            define(name, fmt::format("const std::vector<{}> {}{{{}}};", type, name, list));
        } else if (period == 1) {
            define(name, fmt::format("const std::vector<{}> {}({}, {});", type, name, values.size(),
                                     list));
        } else {
            define(name, fmt::format("const auto {} = repeated<{}>({}, {{{}}});", name, type,
                                     values.size(), list));
        }
    }
    return name;
}

std::string Transcript::defineParams(const ShaderParams& params) {
    const std::vector<std::uint32_t> words =
        elementsOf(std::as_bytes(std::span(&params, 1)), Element::Word);
    const auto four = [&](std::size_t first, Element element) {
        return listOf(std::span(words).subspan(first, 4), element, "f");
    };
    std::string name = newName("params");
    define(name, fmt::format("const Params {}{{{{{}}}, {{{}}}, {{{}}}, {{{}}}}};", name,
                             four(0, Element::Float), four(4, Element::Float),
                             four(8, Element::Word), four(12, Element::Word)));
    return name;
}

void Transcript::defineShader(std::string_view stem, std::span<const std::byte> code,
                              std::string_view source) {
    const std::string name = newName(stem);
    std::string text;
    for (const std::string_view line : split(trimmed(source), '\n')) {
        text += fmt::format("// {}\n", line);
    }
    text += wrapped(fmt::format("const uint32_t {}[] = {{{}}};", name,
                                listOf(elementsOf(code, Element::Word), Element::Word, "")),
                    0);
    defineConstant(name, text);
    nameMemory(code.data(), code.size(), name);
}

void Transcript::nameMemory(const void* start, std::size_t size, std::string expression,
                            std::string pitch) {
    state_.regions.push_back(
        {std::bit_cast<std::uintptr_t>(start), size, std::move(expression), std::move(pitch)});
}

/// The latest counts, since an address may have been used before.
const Transcript::Region* Transcript::regionOf(const void* address) const {
    const auto found =
        std::find_if(state_.regions.rbegin(), state_.regions.rend(), [&](const Region& region) {
            return std::bit_cast<std::uintptr_t>(address) - region.start < region.size;
        });
    return found == state_.regions.rend() ? nullptr : &*found;
}

std::string Transcript::pointerTo(const void* address) const {
    const Region* region = regionOf(address);
    if (region == nullptr) {
        throw std::logic_error("a call uses memory that no recorded call has named");
    }
    const std::size_t offset = std::bit_cast<std::uintptr_t>(address) - region->start;
    if (offset == 0) {
        return region->expression;
    }
    return isPage() ? fmt::format("{}.subarray({})", region->expression, offset)
                    : fmt::format("{} + {}", region->expression, offset);
}

std::string Transcript::pitchAt(const void* address, std::size_t recorded) const {
    const Region* region = regionOf(address);
    return region == nullptr || region->pitch.empty() ? std::to_string(recorded) : region->pitch;
}

void Transcript::wrote(const void* start, std::size_t size, Element element) {
    if (size > 0) {
        const std::string data = defineData(element == Element::Float ? "vertices" : "words",
                                            {static_cast<const std::byte*>(start), size}, element);
        add(fmt::format("std::memcpy({}, {}.data(), {});", pointerTo(start), data, size));
    }
}

void Transcript::wroteRows(const void* start, std::size_t pitch, std::size_t texelSize,
                           const Rect& area) {
    std::vector<std::byte> texels;
    for (int y = 0; y < area.height; ++y) {
        const std::byte* row = static_cast<const std::byte*>(start) + y * pitch;
        texels.insert(texels.end(), row, row + texelSize * area.width);
    }
    const std::string data =
        defineData("texels", texels, static_cast<Element>(std::countr_zero(texelSize)));
    add(fmt::format("writeRows({}, {}, {}, {});", pointerTo(start), pitchAt(start, pitch),
                    area.width, data));
}

void Transcript::filled(const void* start, std::size_t size, int byte) {
    if (size > 0) {
        add(fmt::format("std::memset({}, {}, {});", pointerTo(start), hexNumber(byte), size));
    }
}

void Transcript::read(const TexelRead& layout, const void* start) {
    const std::size_t size = texelSize(layout.format, layout.aspect);
    const std::string name = newName(std::string(nameOf(layout.aspect)) + "Texels");
    define(name,
           fmt::format("const {}{} = readTexels({}, {}, {}, {}, {}, {});", isPage() ? "" : "auto ",
                       name, pointerTo(start), layout.extent.width, layout.extent.height,
                       pitchAt(start, layout.pitch), std::max(size, layout.stride), size));
    state_.reads.push_back({name, layout});
}

void Transcript::reach(const void* command) {
    const auto found = comments.find(command);
    if (found != comments.end() &&
        std::exchange(state_.lastComment, found->second) != found->second) {
        addComment(found->second);
    }
}

void fillMapped(std::byte* start, std::size_t size, int byte) {
    std::memset(start, byte, size);
    if (Transcript* transcript = Transcript::started()) {
        transcript->filled(start, size, byte);
    }
}

} // namespace stencil::transcript
