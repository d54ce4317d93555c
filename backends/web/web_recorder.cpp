#include "backends/web/web_recorder.hpp"

#include "backends/transcript/transcript.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace stencil::web {
namespace {

using transcript::Element;
using transcript::Transcript;

/// They only tidy up, or hide errors from the browser's console.
bool isLeftOut(std::string_view method) {
    return method.starts_with("delete") || method == "destroy" || method == "pushErrorScope";
}

/// "createRenderPipeline" gives "renderPipeline".
std::string stemOf(std::string_view method) {
    if (method == "finish") {
        return "finished";
    }
    const std::string_view noun = method.substr(method.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"));
    return lowerCase(noun.substr(0, 1)) + std::string(noun.substr(1));
}

class WebRecorder final : public transcript::Recorder {
  public:
    explicit WebRecorder(Transcript& transcript) : transcript_(transcript) {}

    std::vector<std::string_view> helperFiles() const override { return {"web_helpers.js.in"}; }
    std::string buildCommand() const override { return ""; }
    std::vector<std::string> opening(std::string& /*constants*/,
                                     const std::string& calls) const override {
        if (variables_.contains(kContext)) {
            return {};
        }
        std::vector<std::string> features;
        for (const auto& [sign, feature] :
             {std::pair{"depth32float-stencil8", "\"depth32float-stencil8\""},
              {"unclippedDepth: true", "\"depth-clip-control\""}}) {
            if (calls.find(sign) != std::string::npos) {
                features.emplace_back(feature);
            }
        }
        return {
            fmt::format("const device = await openDevice([{}]);", transcript::joined(features))};
    }

    void add(const Json& call, std::string_view data, std::size_t resultIndex) {
        const std::string method = call[2];
        const bool isAsked = call[0] == true;
        if (isLeftOut(method) || (isAsked && method != "readPixels" && method != "readBuffer")) {
            return;
        }
        std::vector<std::string> arguments;
        for (std::size_t i = 3; i < call.size(); ++i) {
            arguments.push_back(spell(call[i], data));
        }
        const std::string callee =
            call[1] == "services" ? "await " + method : expressionOf(call[1]) + "." + method;
        const std::string called = fmt::format("{}({})", callee, transcript::joined(arguments));
        if (call[0].is_null()) {
            transcript_.add(called + ";");
            return;
        }
        const std::string name =
            call[0] == kContext ? "gl" : transcript_.newName(isAsked ? "bytes" : stemOf(method));
        (isAsked ? results_[resultIndex] : variables_[call[0]]) = name;
        if (method == "getExtension") {
            // To ask for it turns it on.
            transcript_.add(called + ";");
            transcript_.define(name,
                               fmt::format("const {} = need({}, {});", name, called, arguments[0]));
        } else {
            transcript_.define(name, fmt::format("const {} = {};", name, called));
        }
    }

    void nameResult(std::size_t index, std::span<const std::byte> bytes) {
        transcript_.nameMemory(bytes.data(), bytes.size(), results_.at(index));
    }

  private:
    /// The WebGL backend's name for a context that serves one job.
    static constexpr const char* kContext = "fresh";

    std::string expressionOf(const std::string& name) const {
        std::vector<std::string> flags;
        for (const std::string_view flag : split(name, '|')) {
            const std::string object(flag.substr(0, flag.find('.')));
            const auto variable = variables_.find(object);
            flags.push_back((variable == variables_.end() ? object : variable->second) +
                            std::string(flag.substr(object.size())));
        }
        return transcript::joined(flags, " | ");
    }

    std::string spell(const Json& value, std::string_view data) {
        if (value.is_number_float()) {
            return transcript::floatText(value.get<float>(), "");
        }
        if (value.is_number_unsigned() && value.get<std::uint64_t>() > UINT16_MAX) {
            return transcript::hexNumber(value);
        }
        if (value.is_string() &&
            value.get_ref<const std::string&>().find('\n') != std::string::npos) {
            return shaderNamed(value);
        }
        if (!value.is_structured()) {
            return compactText(value);
        }
        if (value.contains("name")) {
            return expressionOf(value["name"]);
        }
        if (value.contains("array")) {
            return arrayNamed(value["array"], data.substr(value["start"], value["bytes"]));
        }
        std::vector<std::string> items;
        for (const auto& item : value.items()) {
            items.push_back((value.is_object() ? item.key() + ": " : "") +
                            spell(item.value(), data));
        }
        return value.is_object() ? "{ " + transcript::joined(items) + " }"
                                 : "[" + transcript::joined(items) + "]";
    }

    std::string arrayNamed(const std::string& type, std::string_view bytes) {
        const Element element = type == "Float32Array"  ? Element::Float
                                : type == "Uint32Array" ? Element::Word
                                                        : Element::Byte;
        return transcript_.defineData("data", std::as_bytes(std::span(bytes)), element);
    }

    std::string shaderNamed(const std::string& source) {
        const auto [entry, isNew] = shaders_.try_emplace(transcript::withoutDeadBranches(source));
        if (isNew) {
            entry->second = transcript_.newName("source");
            transcript_.defineConstant(
                entry->second, fmt::format("const {} = `{}`;\n", entry->second, entry->first));
        }
        return entry->second;
    }

    Transcript& transcript_;
    /// By the script's names.
    std::map<std::string, std::string> variables_;
    std::map<std::size_t, std::string> results_;
    std::map<std::string, std::string> shaders_;
};

} // namespace

void startTranscript() {
    Transcript::start(
        [](Transcript& transcript) { return std::make_unique<WebRecorder>(transcript); });
}

Call transcribe(std::string_view callText, std::string_view data, std::size_t resultIndex) {
    auto* recorder = transcript::recorderOf<WebRecorder>();
    if (recorder == nullptr) {
        return Call::Sent;
    }
    const Json call = Json::parse(callText);
    recorder->add(call, data, resultIndex);
    const bool isWithheld =
        call[0].is_null() && Transcript::withholds(call[2].get_ref<const std::string&>());
    return isWithheld ? Call::Withheld : Call::Sent;
}

void transcribeResult(std::size_t index, std::span<const std::byte> bytes) {
    if (auto* recorder = transcript::recorderOf<WebRecorder>()) {
        recorder->nameResult(index, bytes);
    }
}

} // namespace stencil::web
