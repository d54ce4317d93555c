#include "backends/vulkan/vk_recorder.hpp"

#include "backends/draw_list.hpp"
#include "backends/shader_files.hpp"
#include "backends/vulkan/vk_program_needs.hpp"
#include "backends/vulkan/vk_recent_names.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace stencil::vulkan {
namespace {

using transcript::Transcript;
using transcript::Value;
using transcript::Values;

/// Each function has its own `Number`, and so its own statics.
template <int Number, class Result, class... Parameters>
void hook(Result(VKAPI_PTR*& function)(Parameters...), std::string_view name,
          std::string_view hints) {
    static Result(VKAPI_PTR * real)(Parameters...);
    static std::array<std::string_view, 2> texts;
    struct Hooked {
        static Result VKAPI_CALL call(Parameters... arguments) {
            return callRecorded(real, texts[0], texts[1], arguments...);
        }
    };
    texts = {name, hints};
    real = std::exchange(function, function != nullptr ? &Hooked::call : nullptr);
}

// describe_calls.py makes it from the registry.
#include "vk_calls.inc"

transcript::ApiTypes vulkanTypes() {
    transcript::ApiTypes types{.nullObject = "VK_NULL_HANDLE"};
    describeTypes(types);
    recent::describeTypes(types);
    NUMBERS("VkBool32", Plain, NAMED(VK_FALSE), NAMED(VK_TRUE));
    NUMBERS("subpass", Plain, NAMED(VK_SUBPASS_EXTERNAL));
    NUMBERS("attachment", Plain, NAMED(VK_ATTACHMENT_UNUSED));
    NUMBERS("levels", Plain, NAMED(VK_REMAINING_MIP_LEVELS));
    NUMBERS("layers", Plain, NAMED(VK_REMAINING_ARRAY_LAYERS));
    NUMBERS("size", Plain, {VK_WHOLE_SIZE, "VK_WHOLE_SIZE"});
    NUMBERS("timeout", Plain, {UINT64_MAX, "UINT64_MAX"});
    return types;
}

/// Nothing says which member of the union is meant, but a stencil value is no colour's channel.
std::string clearValueText(const Value& value, const Values& /*siblings*/) {
    const auto color = value.as<std::array<float, 4>>();
    const auto isChannel = [](float each) {
        return each == 0 || (each >= 1.0F / 256 && each <= 1);
    };
    const auto text = [&](int index) { return transcript::floatText(color[index]); };
    const std::uint32_t stencil = value.as<VkClearDepthStencilValue>().stencil;
    if (std::all_of(color.begin(), color.end(), isChannel) && color[1] + color[2] + color[3] > 0) {
        return fmt::format("{{.color = {{{{{}, {}, {}, {}}}}}}}", text(0), text(1), text(2),
                           text(3));
    }
    return color[0] == 0 && stencil == 0 ? "{}"
                                         : fmt::format("{{.depthStencil = {{{}, {}}}}}", text(0),
                                                       transcript::hexNumber(stencil));
}

class VulkanRecorder final : public transcript::Recorder {
  public:
    VulkanRecorder(Transcript& transcript, const Adapter& adapter)
        : transcript_(transcript), speller_(transcript, types_) {
        nameHandle(static_cast<VkDevice>(*adapter.device), "device");
        nameHandle(static_cast<VkQueue>(*adapter.queue), "queue");
        families_[adapter.queueFamily] = "graphicsFamily";
        for (const auto& [kind, queue] : adapter.otherQueues) {
            families_[queue.family] = fmt::format("{}Family()", nameOf(kind));
            nameHandle(static_cast<VkQueue>(*queue.handle),
                       fmt::format("queueOf({})", families_[queue.family]));
        }
        speller_.specials["VkClearValue"] = clearValueText;
        speller_.specials["VkClearColorValue"] = [](const Value& value, const Values&) {
            return fmt::format("{{.uint32 = {{{:#x}}}}}",
                               fmt::join(value.as<std::array<std::uint32_t, 4>>(), ", "));
        };
        chained_[recent::InputIndices{}.sType] = transcript::shapeOf<recent::InputIndices>();
        speller_.specials["family"] = [this](const Value& value, const Values&) {
            return families_.at(value.bits());
        };
        speller_.specials["mapped"] = [this](const Value& value, const Values&) {
            return transcript_.pointerTo(value.as<const void*>());
        };
        speller_.specials["next"] = [this](const Value& value, const Values&) {
            const auto* next = value.as<const VkBaseInStructure*>();
            return speller_.addressOf(chained_.at(next->sType), next, false);
        };
        speller_.specials["constants"] = [this](const Value& value, const Values& arguments) {
            const std::span bytes(value.as<const std::byte*>(), arguments[4].bits());
            return bytes.size() == sizeof(ShaderParams)
                       ? "&" + transcript_.defineParams(*value.as<const ShaderParams*>())
                       : transcript_.defineData("corners", bytes, transcript::Element::Float) +
                             ".data()";
        };
    }

    std::string_view includes() const override { return "#include <vulkan/vulkan.h>"; }
    std::vector<std::string_view> helperFiles() const override { return {"vk_helpers.cpp.in"}; }
    std::string buildCommand() const override {
#ifdef _WIN32
        return "g++ -std=c++20 {} -o repro -lvulkan-1";
#else
        return "g++ -std=c++20 {} -o repro -lvulkan";
#endif
    }
    void tidy(std::string& calls) const override { removeUnneededUsage(calls); }
    std::vector<std::string> opening(std::string& constants,
                                     const std::string& calls) const override {
        return openingFor(constants + calls, loaded_);
    }

    void add(std::string_view name, std::string_view hints, bool hasResult,
             const Values& arguments) {
        // The C++ bindings call this one by its core name, which Vulkan 1.1 lacks.
        name = name == "vkCreateRenderPass2" ? "vkCreateRenderPass2KHR" : name;
        if (name.ends_with("KHR") || name.ends_with("EXT")) {
            loaded_.emplace(name);
        }
        if (!addAboutMemory(name, arguments)) {
            speller_.call(name == "vkCreateImage" ? "createImage" : name, arguments, hints,
                          hasResult ? "check" : "");
        }
    }

  private:
    template <class Handle> void nameHandle(Handle handle, std::string name) {
        speller_.nameObject(transcript::shapeOf<Handle>(), handle, std::move(name));
    }

    /// Sizes, offsets and types of memory are the device's own, so helpers ask for them anew.
    bool addAboutMemory(std::string_view name, const Values& arguments) {
        if (name.ends_with("MemoryRequirements")) {
            owner_ = speller_.spell(arguments[1]);
            neededBytes_ = arguments[2].as<const VkMemoryRequirements*>()->size;
        } else if (name == "vkAllocateMemory") {
            const bool holdsTwo =
                arguments[1].as<const VkMemoryAllocateInfo*>()->allocationSize > neededBytes_;
            const std::string memory = transcript_.newName("memory");
            nameHandle(*arguments[3].as<VkDeviceMemory*>(), memory);
            transcript_.add(fmt::format("const VkDeviceMemory {} = memoryFor{}({}{});", memory,
                                        owner_.starts_with("image") ? "Image" : "Buffer", owner_,
                                        holdsTwo ? fmt::format(", offsetAfter({})", owner_) : ""));
        } else if (name == "vkBindImageMemory" && arguments[3].bits() != 0) {
            transcript_.add(
                fmt::format("check(vkBindImageMemory(device, {0}, {1}, offsetAfter({0})));", owner_,
                            speller_.spell(arguments[2])));
        } else if (name == "vkMapMemory") {
            const std::string mapped = transcript_.newName("mapped");
            transcript_.add(fmt::format("uint8_t* const {} = mapAll({});", mapped,
                                        speller_.spell(arguments[1])));
            transcript_.nameMemory(*arguments[5].as<void**>(), neededBytes_, mapped);
        } else if (name == "vkGetQueryPoolResults") {
            for (std::uint64_t query = 0; query < arguments[3].bits(); ++query) {
                transcript_.queryResults.push_back(
                    fmt::format("resultOf({}, {})", speller_.spell(arguments[1]), query));
            }
        } else {
            return false;
        }
        return true;
    }

    Transcript& transcript_;
    transcript::ApiTypes types_ = vulkanTypes();
    transcript::Speller speller_;
    std::map<std::uint32_t, const transcript::Shape*> chained_ = chainedShapes();
    std::map<std::uint64_t, std::string> families_{
        {VK_QUEUE_FAMILY_IGNORED, "VK_QUEUE_FAMILY_IGNORED"}};
    std::set<std::string> loaded_;
    /// The image or buffer whose needs were asked for last.
    std::string owner_;
    VkDeviceSize neededBytes_ = 0;
};

/// spirv.cmake writes a short file for each variant, which includes the shared ones.
std::string sourceOfVariant(std::string_view head) {
    constexpr std::string_view kInclude = "#include \"";
    std::string source;
    for (const std::string_view line : split(head, '\n')) {
        if (line.starts_with(kInclude)) {
            source += shaderFile(line.substr(kInclude.size(), line.size() - kInclude.size() - 1));
        } else if (line.find("include_directive") == std::string_view::npos) {
            source.append(line).append("\n");
        }
    }
    return transcript::withoutDeadBranches(source, {"VULKAN"});
}

} // namespace

void startTranscript(const Adapter& adapter) {
    Transcript::start([&](Transcript& transcript) {
        // Every object of the device calls through this one table.
        using Functions = std::remove_cvref_t<decltype(*adapter.device.getDispatcher())>;
        hookAll(const_cast<Functions&>(*adapter.device.getDispatcher()));
        return std::make_unique<VulkanRecorder>(transcript, adapter);
    });
}

void transcribeCall(std::string_view name, std::string_view hints, bool hasResult,
                    const Values& arguments) {
    if (auto* recorder = transcript::recorderOf<VulkanRecorder>()) {
        recorder->add(name, hints, hasResult, arguments);
    }
}

void transcribeShader(const std::string& name, std::span<const std::uint32_t> code) {
    Transcript* transcript = Transcript::started();
    for (const std::string stage : {"vert", "frag", "geom", "tesc", "tese", "mesh"}) {
        if (const std::string_view head =
                transcript != nullptr ? shaderFile(fmt::format("{}.{}", name, stage)) : "";
            !head.empty()) {
            transcript->defineShader(stage + "Shader", std::as_bytes(code), sourceOfVariant(head));
        }
    }
}

} // namespace stencil::vulkan
