#include "backends/vulkan/vk_instance.hpp"

#include <cstdlib>
#include <utility>

namespace stencil::vulkan {
namespace {

constexpr const char* kValidationLayer = "VK_LAYER_KHRONOS_validation";

#ifdef _WIN32
constexpr const char* kLoaderAdvice = "vulkan-1.dll comes with the GPU's driver, so update that";
constexpr const char* kDriverAdvice = "install or update the GPU's driver";
constexpr const char* kLayerAdvice = "--validate needs the Vulkan SDK";
#else
constexpr const char* kLoaderAdvice =
    "install libvulkan1 and a driver, such as mesa-vulkan-drivers";
constexpr const char* kDriverAdvice = "install a Vulkan driver, such as mesa-vulkan-drivers";
constexpr const char* kLayerAdvice = "--validate needs vulkan-validationlayers or the Vulkan SDK";
#endif

/// With one of these variables set, the loader looks at no installed driver.
std::string adviceOnDrivers() {
    for (const std::string variable : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"}) {
        if (const char* value = std::getenv(variable.c_str()); value != nullptr) {
            return variable + " limits the drivers to \"" + value + "\", so correct it or unset it";
        }
    }
    return kDriverAdvice;
}

vk::raii::Context loadLoader() {
    try {
        return {};
    } catch (const std::runtime_error&) {
        throw Unavailable(std::string("cannot load the Vulkan loader; ") + kLoaderAdvice);
    }
}

/// From version 1.4 the layer forgets the dynamic state and the attachment formats of a pipeline
/// with rasteriser discard, and then reports that they are missing.
bool isMistakenUnderDiscard(std::string_view id) {
    constexpr auto kEndings =
        nameList("-None-08608", "-dynamicRenderingUnusedAttachments-08914",
                 "-dynamicRenderingUnusedAttachments-08917", "-colorAttachmentCount-06179");
    return std::any_of(kEndings.begin(), kEndings.end(),
                       [&](std::string_view ending) { return id.ends_with(ending); });
}

constexpr std::uint32_t kFirstPatchSeenToLink = 309;

/// Layers as old as 1.3.239 look for a library's state in the call that links it.
bool isMistakenByOldLayer(std::string_view id) {
    constexpr auto kEndings = nameList("-renderPass-06053", "-renderPass-06054",
                                       "-renderPass-06061", "-renderpass-06631");
    return std::any_of(kEndings.begin(), kEndings.end(),
                       [&](std::string_view ending) { return id.ends_with(ending); });
}

bool isAlwaysMistaken(std::string_view id) {
    // In vkQueueSubmit2 the layer loses track of a command buffer that resumes one pass and
    // suspends another. It accepts the same buffers in vkQueueSubmit.
    const bool losesTrack =
        id.starts_with("VUID-VkSubmitInfo2") && id.ends_with("-commandBuffer-06192");
    // These two are for blits with a 3D image. Between 2D images they contradict dstImage-00252.
    const bool isFor3d = id.ends_with("-maintenance8-10579") || id.ends_with("-maintenance8-10580");
    // These two forbid copies to and from colour on other queues, and are reported for any copy.
    const bool isForColor =
        id.ends_with("-commandBuffer-10217") || id.ends_with("-commandBuffer-10218");
    return losesTrack || isFor3d || isForColor;
}

} // namespace

Instance::Instance(bool validate) : loader_(loadLoader()) {
    if (loader_.getDispatcher()->vkEnumerateInstanceVersion == nullptr) {
        throw Unavailable("the Vulkan loader is older than 1.1; update it");
    }
    const vk::ApplicationInfo application("stencil-cts", 1, nullptr, 0, VK_API_VERSION_1_3);
    vk::InstanceCreateInfo info({}, &application);
    std::vector<const char*> extensions;
    if (lists(loader_.enumerateInstanceExtensionProperties(),
              VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags = vk::InstanceCreateFlagBits::eEnumeratePortabilityKHR;
    }
    const auto synchronisation = vk::ValidationFeatureEnableEXT::eSynchronizationValidation;
    const vk::ValidationFeaturesEXT checks(1, &synchronisation);
    if (validate) {
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        info.setPEnabledLayerNames(kValidationLayer).setPNext(&checks);
        for (const vk::LayerProperties& layer : loader_.enumerateInstanceLayerProperties()) {
            if (std::string_view(layer.layerName.data()) == kValidationLayer) {
                knownPatch_ = VK_API_VERSION_PATCH(layer.specVersion);
            }
        }
    }
    try {
        instance_ = vk::raii::Instance(loader_, info.setPEnabledExtensionNames(extensions));
    } catch (const vk::LayerNotPresentError&) {
        throw Unavailable(validate ? std::string("a Vulkan layer is missing; ") + kLayerAdvice
                                   : "a layer named in VK_INSTANCE_LAYERS is missing");
    } catch (const vk::SystemError& error) {
        throw Unavailable(std::string(error.what()) + "; " + adviceOnDrivers());
    }
    if (validate) {
        // The C structure, because the C++ one's callback type differs between SDK versions.
        const VkDebugUtilsMessengerCreateInfoEXT messenger{
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
            .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT |
                               VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
            .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
            .pfnUserCallback = onMessage,
            .pUserData = this};
        messenger_ = vk::raii::DebugUtilsMessengerEXT(instance_, messenger);
    }
}

VkBool32 Instance::onMessage(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                             VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                             const VkDebugUtilsMessengerCallbackDataEXT* data, void* self) {
    // Writing a colour that has no attachment is legal, and is how stencil-only passes work.
    const std::string_view id = data->pMessageIdName != nullptr ? data->pMessageIdName : "";
    if (severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT &&
        id.find("OutputNotConsumed") != std::string_view::npos) {
        return VK_FALSE;
    }
    auto& instance = *static_cast<Instance*>(self);
    const std::lock_guard lock(instance.mutex_);
    const bool isMistaken =
        isAlwaysMistaken(id) || (instance.discards_ && isMistakenUnderDiscard(id)) ||
        (instance.knownPatch_ < kFirstPatchSeenToLink && isMistakenByOldLayer(id));
    if (!isMistaken) {
        instance.messages_.emplace_back(data->pMessage);
    }
    return VK_FALSE;
}

std::vector<vk::raii::PhysicalDevice> Instance::devices() const {
    std::vector<vk::raii::PhysicalDevice> usable;
    try {
        for (vk::raii::PhysicalDevice& device : vk::raii::PhysicalDevices(instance_)) {
            if (device.getProperties().apiVersion >= VK_API_VERSION_1_1) {
                usable.push_back(std::move(device));
            }
        }
    } catch (const vk::InitializationFailedError&) {
        // The loader's way to say that no driver found a device.
        usable.clear();
    }
    if (usable.empty()) {
        throw Unavailable("the loader lists no device of Vulkan 1.1 or later; " +
                          adviceOnDrivers());
    }
    return usable;
}

void Instance::beginScene(const Scene& scene) {
    const std::lock_guard lock(mutex_);
    discards_ =
        std::any_of(scene.commands.begin(), scene.commands.end(), [](const Command& command) {
            const auto* set = std::get_if<SetState>(&command);
            return set != nullptr && set->state.rasterizerDiscard;
        });
}

std::vector<std::string> Instance::takeMessages() {
    const std::lock_guard lock(mutex_);
    return std::exchange(messages_, {});
}

} // namespace stencil::vulkan
