#pragma once

#include "reference/api.hpp"

#include <string>
#include <vector>

namespace stencil {

/// An API as results name it. Results of a later release may name one that this one does not know.
class ApiName {
  public:
    ApiName(Api api = Api::Vulkan) : text_(nameOf(api)) {}
    explicit ApiName(std::string text) : text_(std::move(text)) {}

    /// For a device that this program has opened.
    Api known() const { return fromName<Api>(text_).value(); }
    bool operator==(const ApiName&) const = default;

    friend std::string_view nameOf(const ApiName& api) { return api.text_; }
    friend std::string_view titleOf(const ApiName& api) {
        const std::optional<Api> known = fromName<Api>(api.text_);
        return known ? titleOf(*known) : api.text_;
    }

  private:
    std::string text_;
};

struct DeviceInfo {
    ApiName api;
    /// Among the devices of its API.
    int index = 0;
    std::string name;
    std::string driver;
    std::string version;
    std::string apiVersion;
    bool software = false;
    std::vector<std::string> formats;
    /// The optional ones that it has.
    std::vector<std::string> capabilities;
    /// The driver's whole text that `version` is taken from, if it gives one.
    std::string versionText;
    /// What release 0.1.0 took for the version, where that differs. Baselines may be named after
    /// it.
    std::string formerVersion;
    /// As on the PCI bus, or 0 where the API does not say.
    std::uint32_t vendorId = 0;
    std::uint32_t deviceId = 0;
    /// Of the Vulkan driver that vkd3d translates to, whose bugs it inherits.
    std::string versionBeneath;

    /// Such as "Vulkan 1.3.230", or "Direct3D 12", whose title already has its version.
    std::string apiTitle() const {
        const std::string title(titleOf(api));
        return apiVersion.empty() || title.ends_with(" " + apiVersion) ? title
                                                                       : title + " " + apiVersion;
    }
};

} // namespace stencil
