#pragma once

#include "backends/features.hpp"
#include "backends/texels.hpp"
#include "backends/transcript/repeats.hpp"
#include "backends/transcript/source_text.hpp"

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <stdexcept>

namespace stencil {
struct ShaderParams;
}

// While a `Transcript` lives, a backend also writes down the calls that it makes, as source code.
// docs/exporting.md says how the parts fit together.
namespace stencil::transcript {

/// The scene needs something that no program can be written for. The message says what.
class CannotExport : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

class TooMuchData : public CannotExport {
    using CannotExport::CannotExport;
};

/// One API's part of a transcript.
class Recorder {
  public:
    virtual ~Recorder() = default;
    virtual std::string_view includes() const { return ""; }
    /// The embedded files with the API's helpers.
    virtual std::vector<std::string_view> helperFiles() const = 0;
    /// With "{}" for the source file. It is empty for a page.
    virtual std::string buildCommand() const = 0;
    /// The statements that open a device with all that the rest of the program needs.
    virtual std::vector<std::string> opening(std::string& constants,
                                             const std::string& calls) const = 0;
    /// Takes out of the calls what would ask more of a device than the scene does.
    virtual void tidy(std::string& /*calls*/) const {}
    /// A last statement, after the comparisons.
    virtual std::string_view closing() const { return ""; }
};

enum class Element : std::uint8_t { Byte, Short, Word, Float };

struct ReadImage {
    /// Of a list with a number for each texel.
    std::string variable;
    TexelRead layout;
};

/// What a transcript is made for.
struct Purpose {
    /// Those of the job's scene.
    FeatureSet features;
    /// The job would end the process. So the calls that do its work are written down, but not made.
    bool withholdsWork = false;
};

class Transcript {
  public:
    explicit Transcript(const Purpose& purpose);
    Transcript(const Transcript&) = delete;
    Transcript& operator=(const Transcript&) = delete;
    ~Transcript();

    /// A backend calls this once it has a device or a new context. It forgets the earlier calls.
    static void start(const std::function<std::unique_ptr<Recorder>(Transcript&)>& makeRecorder);
    /// Null unless one lives and has been started.
    static Transcript* started();
    static bool isWanted();
    /// Whether a device should leave a feature off, so that the program does not ask for it.
    static bool doesWithout(Feature feature);
    /// Whether the function or method of that name must not be called.
    static bool withholds(std::string_view call);

    const Purpose& purpose() const { return purpose_; }
    Recorder& recorder() const { return *recorder_; }
    bool isPage() const { return recorder_->buildCommand().empty(); }

    /// Such as "image1", and then "image2".
    std::string newName(std::string_view stem);
    void add(std::string statement) { state_.statements.push_back({std::move(statement)}); }
    /// It is left out unless a statement follows it.
    void addComment(std::string text) {
        state_.statements.push_back({.text = std::move(text), .isComment = true});
    }
    /// It is left out if nothing uses the name.
    void define(std::string name, std::string statement);
    /// The same, ahead of the calls and laid out as it is.
    void defineConstant(std::string name, std::string text);
    /// Returns the name of a vector or a typed array.
    std::string defineData(std::string_view stem, std::span<const std::byte> bytes,
                           Element element);
    std::string defineParams(const ShaderParams& params);
    /// Compiled code, under a comment with its source.
    void defineShader(std::string_view stem, std::span<const std::byte> code,
                      std::string_view source);

    /// From now on the program reaches these bytes by that expression. `pitch` is for memory whose
    /// rows only the driver knows.
    void nameMemory(const void* start, std::size_t size, std::string expression,
                    std::string pitch = "");
    bool knowsMemory(const void* address) const { return regionOf(address) != nullptr; }
    std::string pointerTo(const void* address) const;

    // What the host has just done to named memory
    void wrote(const void* start, std::size_t size, Element element);
    void wroteRows(const void* start, std::size_t pitch, std::size_t texelSize, const Rect& area);
    void filled(const void* start, std::size_t size, int byte);
    void read(const TexelRead& layout, const void* start);

    /// The comment for the calls of a job's command, by the command's address. Null stands for
    /// what follows the last.
    std::map<const void*, std::string> comments;
    void reach(const void* command);

    /// In the order of the job's reads.
    const std::vector<ReadImage>& reads() const { return state_.reads; }
    /// Expressions: the result of each query, and each measurement that is a query or a count of
    /// marks.
    std::vector<std::string> queryResults;
    std::vector<std::string> counters;

    /// The whole source. `heading` is a comment.
    std::string program(const std::string& heading) const;

  private:
    struct Region {
        std::uintptr_t start;
        std::size_t size;
        std::string expression;
        std::string pitch;
    };
    struct Written {
        std::vector<Statement> statements;
        std::vector<Statement> constants;
        std::vector<Region> regions;
        std::vector<ReadImage> reads;
        std::map<std::string, int, std::less<>> nameCounts;
        std::string lastComment;
    };

    const Region* regionOf(const void* address) const;
    std::string pitchAt(const void* address, std::size_t recorded) const;

    Purpose purpose_;
    std::unique_ptr<Recorder> recorder_;
    Written state_;
};

/// The started transcript's recorder, if it is of that type.
template <class Own> Own* recorderOf() {
    Transcript* transcript = Transcript::started();
    return transcript != nullptr ? dynamic_cast<Own*>(&transcript->recorder()) : nullptr;
}

// These do nothing without a started transcript.

inline void reach(const void* command) {
    if (Transcript* transcript = Transcript::started()) {
        transcript->reach(command);
    }
}

/// Sets mapped memory to one byte.
void fillMapped(std::byte* start, std::size_t size, int byte);

} // namespace stencil::transcript
