#include "backends/d3d12/dx_recorder.hpp"

#include "backends/d3d12/dx_source_names.hpp"
#include "backends/shader_files.hpp"

#include <fmt/format.h>

namespace stencil::d3d12 {
namespace {

using transcript::Value;
using transcript::Values;

/// Addresses that the program must ask its own device for.
struct AddressRange {
    std::string object;
    UINT64 start;
    UINT64 step;
    UINT64 count;
};

/// Fills the format in with the object and the index within it.
std::string textOfAddress(const std::vector<AddressRange>& ranges, UINT64 address,
                          std::string_view format) {
    for (const AddressRange& range : ranges) {
        if (address - range.start < range.step * range.count) {
            return fmt::format(fmt::runtime(format), range.object,
                               (address - range.start) / range.step);
        }
    }
    throw std::logic_error("a call uses an address that no recorded object has");
}

class Recorder12 final : public direct3d::ComRecorder {
  public:
    Recorder12(transcript::Transcript& transcript, ID3D12Device& device)
        : ComRecorder(transcript, typesForTranscript(), hintsForTranscript()) {
        speller_.nameObject(nullptr, &device, "device");
        const auto spellBy = [](const std::vector<AddressRange>& ranges, std::string_view format) {
            return [&ranges, format](const Value& value, const Values&) {
                return textOfAddress(ranges, value.bits(), format);
            };
        };
        speller_.specials["D3D12_CPU_DESCRIPTOR_HANDLE"] =
            spellBy(cpuHandles_, "cpuHandle({}, {})");
        speller_.specials["D3D12_GPU_DESCRIPTOR_HANDLE"] =
            spellBy(gpuHandles_, "gpuHandle({}, {})");
        speller_.specials["address"] = spellBy(buffers_, "{}->GetGPUVirtualAddress() + {}");
    }

    std::vector<std::string_view> helperFiles() const override {
        return {"com_helpers.cpp.in", "dx_helpers.cpp.in"};
    }
    std::string_view includes() const override { return shaderFile("dx_includes.cpp.in"); }
    std::string buildCommand() const override {
#ifdef _WIN32
        return buildCommandWith("-ld3d12 -ldxgi");
#else
        return "g++ -std=c++20 {} -o repro -isystem /usr/include/wsl/stubs -l:libvkd3d-utils.so.1";
#endif
    }
    std::vector<std::string> opening(std::string& /*constants*/,
                                     const std::string& /*calls*/) const override {
        return {"openDevice();"};
    }

    void addHeap(ID3D12DescriptorHeap& heap, UINT64 cpuStart, UINT64 gpuStart, UINT64 step,
                 UINT64 count) {
        const std::string name = speller_.nameOfObject(nullptr, &heap);
        cpuHandles_.push_back({name, cpuStart, step, count});
        if (gpuStart != 0) {
            gpuHandles_.push_back({name, gpuStart, step, count});
        }
    }

    void addBuffer(ID3D12Resource& buffer, std::size_t size) {
        buffers_.push_back(
            {speller_.nameOfObject(nullptr, &buffer), buffer.GetGPUVirtualAddress(), 1, size});
    }

  protected:
    bool addSpecial(const std::string& object, std::string_view method,
                    const Values& arguments) override {
        if (method == "addToStream") {
            const Value& part = arguments[1];
            const std::string type(part.shape->kind == transcript::Shape::Kind::Structure
                                       ? types_.names.at(part.shape)
                                       : "");
            transcript_.add(fmt::format("addToStream({}, {}{});", speller_.spell(arguments[0]),
                                        type, speller_.spell(part)));
        } else if (method == "mapBuffer") {
            addMapping(*arguments[0].as<ID3D12Resource*>(), arguments[1],
                       arguments[2].as<std::byte*>(), arguments[3].bits());
        } else if (method == "Unmap") {
            const auto* written = arguments[1].as<const D3D12_RANGE*>();
            transcript_.add(fmt::format("unmap({}, {});", object, written->End));
        } else {
            return false;
        }
        return true;
    }

  private:
    void addMapping(ID3D12Resource& buffer, const Value& readBytes, const std::byte* data,
                    std::size_t size) {
        const std::string name = speller_.nameOfObject(nullptr, &buffer);
        const std::string mapped = transcript_.newName("mapped");
        transcript_.add(fmt::format("[[maybe_unused]] uint8_t* const {} = map({}, {});", mapped,
                                    name, readBytes.bits()));
        transcript_.nameMemory(data, size, mapped);
        addBuffer(buffer, size);
    }

    std::vector<AddressRange> cpuHandles_;
    std::vector<AddressRange> gpuHandles_;
    std::vector<AddressRange> buffers_;
};

} // namespace

void startTranscript(ID3D12Device& device) {
    transcript::Transcript::start([&](transcript::Transcript& transcript) {
        return std::make_unique<Recorder12>(transcript, device);
    });
}

void transcribeHeap(ID3D12DescriptorHeap& heap, UINT64 cpuStart, UINT64 gpuStart, std::size_t step,
                    std::size_t count) {
    if (auto* recorder = transcript::recorderOf<Recorder12>()) {
        recorder->addHeap(heap, cpuStart, gpuStart, step, count);
    }
}

void transcribeBuffer(ID3D12Resource& buffer, std::size_t size) {
    if (auto* recorder = transcript::recorderOf<Recorder12>()) {
        recorder->addBuffer(buffer, size);
    }
}

} // namespace stencil::d3d12
