#include "backends/opengl/gl_recorder.hpp"

#include "backends/opengl/gl_hooks.hpp"
#include "backends/opengl/gl_source_names.hpp"
#include "backends/transcript/transcript.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <glad/gl.h>

#include <bit>

namespace stencil::opengl {
namespace {

using transcript::Element;
using transcript::Transcript;

std::string modeText(unsigned mode) {
    constexpr auto kModes = nameList("POINTS", "LINES", "LINE_LOOP", "LINE_STRIP", "TRIANGLES",
                                     "TRIANGLE_STRIP", "TRIANGLE_FAN");
    return mode < kModes.size() ? fmt::format("GL_{}", kModes[mode]) : enumeratorText(mode);
}

std::string bitsText(unsigned bits) {
    std::vector<std::string> names;
    for (const auto& [bit, name] :
         {std::pair{GL_STENCIL_BUFFER_BIT, "GL_STENCIL_BUFFER_BIT"},
          {GL_DEPTH_BUFFER_BIT, "GL_DEPTH_BUFFER_BIT"},
          {GL_BUFFER_UPDATE_BARRIER_BIT, "GL_BUFFER_UPDATE_BARRIER_BIT"}}) {
        if ((bits & bit) != 0) {
            names.emplace_back(name);
        }
    }
    return names.empty() ? "0" : transcript::joined(names, " | ");
}

std::string offsetText(const void* offset) {
    return offset == nullptr ? "nullptr"
                             : fmt::format("(void*){}", std::bit_cast<std::uintptr_t>(offset));
}

std::string enumeratorOrNone(unsigned value) {
    return value == GL_NONE ? "GL_NONE" : enumeratorText(value);
}

template <class Value, class Text>
std::string inlineArray(std::string_view type, const void* first, std::size_t count,
                        const Text& text) {
    std::vector<std::string> texts(count);
    std::transform(static_cast<const Value*>(first), static_cast<const Value*>(first) + count,
                   texts.begin(), text);
    return fmt::format("std::array<{}, {}>{{{}}}.data()", type, count, transcript::joined(texts));
}

std::size_t texelSizeOf(unsigned type) {
    switch (type) {
    case GL_UNSIGNED_BYTE: return 1;
    case GL_UNSIGNED_SHORT: return 2;
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV: return 8;
    default: return 4;
    }
}

class GlRecorder final : public transcript::Recorder {
  public:
    GlRecorder(Transcript& transcript, const Adapter& adapter)
        : transcript_(transcript), isEs_(adapter.isEs()), version_(adapter.version) {}

    std::vector<std::string_view> helperFiles() const override { return {"gl_helpers.cpp.in"}; }
    std::string buildCommand() const override {
        return isEs_ ? "g++ -std=c++20 {} -o repro -lEGL -lGLESv2"
                     : "g++ -std=c++20 {} -o repro -lEGL -lGL";
    }
    std::string_view includes() const override {
        return isEs_ ? "#include <EGL/egl.h>\n#include <EGL/eglext.h>\n#include <GLES3/gl32.h>"
                     : "#define GL_GLEXT_PROTOTYPES\n#include <EGL/egl.h>\n#include "
                       "<EGL/eglext.h>\n#include <GL/gl.h>\n#include <GL/glext.h>";
    }
    std::vector<std::string> opening(std::string& constants,
                                     const std::string& calls) const override {
        return openingFor(constants, calls, isEs_, version_, window);
    }
    std::string_view closing() const override { return "expectNoError();"; }

    void add(const Call& call) {
        if (call.letters == "?") {
            call.name.starts_with("glGen") ? addObject(call) : addSpecial(call);
        } else if (!hasNoEffect(call)) {
            std::vector<std::string> texts;
            texts.reserve(call.arguments.size());
            for (std::size_t i = 0; i < call.arguments.size(); ++i) {
                texts.push_back(spell(call, i));
            }
            transcript_.add(fmt::format("{}({});", call.name, transcript::joined(texts)));
        }
    }

    void switchContext() {
        pixelStore_.clear();
        transcript_.add("switchToSharedContext();");
    }

    std::optional<Rect> window;

  private:
    bool hasNoEffect(const Call& call) {
        if (call.name == "glPixelStorei") {
            const unsigned value = call.arguments[1].bits();
            return std::exchange(pixelStore_[call.arguments[0].bits()], value) == value;
        }
        return call.letters.starts_with('u') && call.arguments[0].number < 0;
    }

    std::string nameOf(char kind, const Argument& object) const {
        return object.bits() == 0 ? "0" : objects_.at({kind, object.bits()});
    }

    std::string spell(const Call& call, std::size_t index) {
        const Argument& argument = call.arguments[index];
        const unsigned bits = argument.bits();
        switch (const char letter = call.letters[index]) {
        case 'n': return transcript::floatText(static_cast<float>(argument.number));
        case 'x':
            return argument.number < 0 ? std::to_string(static_cast<int>(bits))
                                       : transcript::hexNumber(bits);
        case 'b': return bits != 0 ? "GL_TRUE" : "GL_FALSE";
        case 'p': return offsetText(argument.pointer);
        case 'f':
            return inlineArray<const void*>("const void*", argument.pointer,
                                            call.arguments.back().bits(), offsetText);
        case 'u': return location_;
        case 's':
            return fmt::format("std::array{{\"{}\"}}.data()",
                               *static_cast<const char* const*>(argument.pointer));
        case 'e': return enumeratorOrNone(bits);
        case 'o': return bits <= 1 ? std::array{"GL_ZERO", "GL_ONE"}[bits] : enumeratorText(bits);
        case 'm': return modeText(bits);
        case 'i': return enumeratorText(bits);
        case 'c': return bitsText(bits);
        case 'l':
            return inlineArray<GLenum>("GLenum", argument.pointer, call.arguments[index - 1].bits(),
                                       enumeratorOrNone);
        case 'v':
            return inlineArray<float>(
                "float", argument.pointer,
                call.letters[index - 2] == 'e' && call.arguments[index - 2].bits() == GL_DEPTH ? 1
                                                                                               : 4,
                [](float value) { return transcript::floatText(value); });
        case 'w':
        case 'a':
            return inlineArray<GLint>("GLint", argument.pointer,
                                      letter == 'w' ? 1 : call.arguments.back().bits(),
                                      [](GLint value) { return std::to_string(value); });
        case 'd': return argument.pointer == nullptr ? "nullptr" : bufferData(call);
        case 't': return argument.pointer == nullptr ? "nullptr" : texels(call);
        case 'I':
            return nameOf(call.arguments[index + 1].bits() == GL_RENDERBUFFER ? 'R' : 'T',
                          argument);
        default: return nameOf(letter, argument);
        }
    }

    std::string dataOf(std::string_view stem, const Argument& data, std::size_t size,
                       Element element) {
        return transcript_.defineData(stem, {static_cast<const std::byte*>(data.pointer), size},
                                      element) +
               ".data()";
    }

    std::string bufferData(const Call& call) {
        const std::size_t size = call.arguments[1].bits();
        switch (call.arguments[0].bits()) {
        case GL_ARRAY_BUFFER: return dataOf("vertices", call.arguments[2], size, Element::Float);
        case GL_PIXEL_PACK_BUFFER: return dataOf("unread", call.arguments[2], size, Element::Byte);
        default: return dataOf("words", call.arguments[2], size, Element::Word);
        }
    }

    /// The last arguments are the size, the format, the type and the texels.
    std::string texels(const Call& call) {
        const std::size_t last = call.arguments.size() - 1;
        const std::size_t size = texelSizeOf(call.arguments[last - 1].bits());
        const bool isRow = call.name.ends_with("1D");
        const std::size_t sides = call.name.ends_with("2D") ? 2 : 3;
        const std::size_t widthAt = last - 2 - (isRow ? 1 : sides);
        const std::size_t row =
            std::max(pixelStore_[GL_UNPACK_ROW_LENGTH], call.arguments[widthAt].bits());
        const std::size_t rows = isRow ? 1 : call.arguments[widthAt + 1].bits();
        const std::size_t count = call.name == "glClearTexSubImage" ? 1 : row * rows;
        return dataOf("texels", call.arguments[last], size * count,
                      std::min(static_cast<Element>(std::countr_zero(size)), Element::Word));
    }

    void addObject(const Call& call) {
        const std::string_view plural = call.name.substr(std::string_view("glGen").size());
        const std::string name = transcript_.newName(
            plural == "Queries" ? "query" : lowerCase(plural.substr(0, plural.size() - 1)));
        objects_[{plural[0], *static_cast<const GLuint*>(call.arguments[1].pointer)}] = name;
        transcript_.define(name, fmt::format("const GLuint {} = generate({});", name, call.name));
    }

    void addSpecial(const Call& call) {
        const std::vector<Argument>& arguments = call.arguments;
        if (call.name == "glCreateProgram") {
            program_ = objects_[{'P', call.result.bits()}] = transcript_.newName("program");
            transcript_.add(fmt::format("const GLuint {} = glCreateProgram();", program_));
        } else if (call.name == "glCreateShader") {
            stage_ = arguments[0].bits();
        } else if (call.name == "glShaderSource") {
            addShader(*static_cast<const char* const*>(arguments[2].pointer));
        } else if (call.name == "glLinkProgram") {
            transcript_.add(fmt::format("glLinkProgram({});", program_));
        } else if (call.name == "glGetUniformLocation") {
            location_ = fmt::format("glGetUniformLocation({}, \"{}\")", nameOf('P', arguments[0]),
                                    static_cast<const char*>(arguments[1].pointer));
        } else if (call.name == "glCheckFramebufferStatus") {
            transcript_.add(fmt::format("needComplete({});", enumeratorText(arguments[0].bits())));
        } else if (call.name == "glMapBufferRange") {
            const std::string mapped = transcript_.newName("mapped");
            transcript_.define(mapped,
                               fmt::format("const auto* {} = (const uint8_t*)glMapBufferRange({}, "
                                           "0, {}, GL_MAP_READ_BIT);",
                                           mapped, enumeratorText(arguments[0].bits()),
                                           arguments[2].bits()));
            transcript_.nameMemory(call.result.pointer, arguments[2].bits(), mapped);
        } else if (call.name == "glGetQueryObjectuiv") {
            transcript_.queryResults.push_back(
                fmt::format("resultOf({})", nameOf('Q', arguments[0])));
        }
    }

    void addShader(std::string_view source) {
        const auto [entry, isNew] = shaders_.try_emplace(transcript::withoutDeadBranches(source));
        if (isNew) {
            entry->second = transcript_.newName(stage_ == GL_FRAGMENT_SHADER ? "fragmentShader"
                                                : stage_ == GL_VERTEX_SHADER ? "vertexShader"
                                                                             : "shader");
            transcript_.defineConstant(
                entry->second,
                fmt::format("const char* const {} = R\"({})\";\n", entry->second, entry->first));
        }
        transcript_.add(fmt::format("attachShader({}, {}, {});", program_, enumeratorText(stage_),
                                    entry->second));
    }

    Transcript& transcript_;
    bool isEs_;
    int version_;
    std::map<std::pair<char, unsigned>, std::string> objects_;
    std::map<unsigned, unsigned> pixelStore_;
    /// By source.
    std::map<std::string, std::string> shaders_;
    // What was made or asked for last
    std::string program_;
    unsigned stage_ = 0;
    std::string location_;
};

} // namespace

void record(const Call& call) {
    if (auto* recorder = transcript::recorderOf<GlRecorder>()) {
        recorder->add(call);
    }
}

void startTranscript(const Adapter& adapter) {
    Transcript::start([&](Transcript& transcript) {
        hookFunctions();
        return std::make_unique<GlRecorder>(transcript, adapter);
    });
}

void transcribeSharedContext() {
    if (auto* recorder = transcript::recorderOf<GlRecorder>()) {
        hookFunctions();
        recorder->switchContext();
    }
}

void transcribeWindow(const Rect& size) {
    if (auto* recorder = transcript::recorderOf<GlRecorder>()) {
        recorder->window = size;
    }
}

} // namespace stencil::opengl
