#include "backends/d3d11/d11_recorder.hpp"

#include "backends/d3d11/d11_source_names.hpp"

#include <fmt/format.h>

namespace stencil::d3d11 {
namespace {

using transcript::Element;
using transcript::Value;
using transcript::Values;

class Recorder11 final : public direct3d::ComRecorder {
  public:
    Recorder11(transcript::Transcript& transcript, const Adapter& adapter)
        : ComRecorder(transcript, typesForTranscript(), hintsForTranscript()) {
        speller_.nameObject(nullptr, adapter.device.Get(), "device");
        speller_.nameObject(nullptr, adapter.immediate.Get(), "immediate");
        speller_.specials["contents"] = [this](const Value& value, const Values& arguments) {
            const auto* contents = value.as<const D3D11_SUBRESOURCE_DATA*>();
            return contents == nullptr ? "nullptr" : addressOfContents(*contents, arguments[0]);
        };
    }

    std::vector<std::string_view> helperFiles() const override {
        return {"com_helpers.cpp.in", "d11_helpers.cpp.in"};
    }
    std::string_view includes() const override { return "#include <d3d11_1.h>"; }
    std::string buildCommand() const override { return buildCommandWith("-ld3d11 -ldxgi"); }
    std::vector<std::string> opening(std::string& /*constants*/,
                                     const std::string& /*calls*/) const override {
        return {"openDevice();"};
    }

  protected:
    bool addSpecial(const std::string& object, std::string_view method,
                    const Values& arguments) override {
        if (method == "Map") {
            // A read starts within the first texel.
            constexpr std::size_t kLargestTexel = 8;
            const std::string mapped = transcript_.newName("mapped");
            transcript_.add(fmt::format("D3D11_MAPPED_SUBRESOURCE {0}{{}};\ncheck({1}->Map({2}, 0, "
                                        "D3D11_MAP_READ, 0, &{0}));",
                                        mapped, object, speller_.spell(arguments[0])));
            transcript_.nameMemory(arguments[4].as<D3D11_MAPPED_SUBRESOURCE*>()->pData,
                                   kLargestTexel, fmt::format("(uint8_t*){}.pData", mapped),
                                   mapped + ".RowPitch");
        } else if (method == "waitFor") {
            const std::string result = transcript_.newName("result");
            const bool isCount = arguments[1].bits() == sizeof(UINT64);
            transcript_.add(fmt::format("{0} {1} = 0;\nwaitFor({2}, &{1}, sizeof {1});",
                                        isCount ? "UINT64" : "BOOL", result,
                                        speller_.spell(arguments[0])));
            if (isCount) {
                transcript_.queryResults.push_back(result);
            }
        } else {
            return false;
        }
        return true;
    }

  private:
    std::string addressOfContents(const D3D11_SUBRESOURCE_DATA& contents,
                                  const Value& description) {
        const auto* bytes = static_cast<const std::byte*>(contents.pSysMem);
        std::string data;
        if (description.shape == transcript::shapeOf<const D3D11_BUFFER_DESC*>()) {
            const D3D11_BUFFER_DESC& buffer = *description.as<const D3D11_BUFFER_DESC*>();
            const bool hasVertices = buffer.BindFlags == D3D11_BIND_VERTEX_BUFFER;
            data = transcript_.defineData(hasVertices ? "vertices" : "words",
                                          {bytes, buffer.ByteWidth},
                                          hasVertices ? Element::Float : Element::Word);
        } else {
            const std::size_t size = std::size_t{contents.SysMemPitch} *
                                     description.as<const D3D11_TEXTURE2D_DESC*>()->Height;
            data = transcript_.defineData("texels", {bytes, size},
                                          size % 4 == 0 ? Element::Word : Element::Short);
        }
        const std::string name = transcript_.newName("contents");
        transcript_.define(name, fmt::format("const D3D11_SUBRESOURCE_DATA {}{{{}.data(), {}}};",
                                             name, data, contents.SysMemPitch));
        return "&" + name;
    }
};

} // namespace

void startTranscript(const Adapter& adapter) {
    transcript::Transcript::start([&](transcript::Transcript& transcript) {
        return std::make_unique<Recorder11>(transcript, adapter);
    });
}

} // namespace stencil::d3d11
