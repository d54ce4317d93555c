#include "tests/quirk_layer/layer.hpp"

#include <atomic>
#include <cstring>

// Shows the driver's one memory type as the several of a graphics card.
namespace stencil::quirks {
namespace {

constexpr VkMemoryPropertyFlags kOnDevice = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags kMappable = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags kCoherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr std::uint32_t kDiscreteImageType = 1;

struct Allocation {
    VkDeviceSize size = 0;
    VkMemoryPropertyFlags flags = 0;
    // For memory that is not coherent, the program maps `cache` and not the driver's bytes.
    char* driversBytes = nullptr;
    std::vector<char> cache;
    /// The cache after the latest flush or invalidation. What differs from it has been written.
    std::vector<char> cacheWhenClean;
};

Allocation& allocationOf(VkDeviceMemory memory) {
    static Registry<VkDeviceMemory, Allocation> all;
    return all[memory];
}

std::atomic<int> liveAllocations = 0;

/// A type must come before those that have its flags and more.
std::vector<VkMemoryType> memoryTypes() {
    const VkMemoryPropertyFlags cached =
        kMappable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT | (isOn(Quirk::NonCoherent) ? 0 : kCoherent);
    if (isOn(Quirk::DiscreteMemory)) {
        return {{0, 1}, {kOnDevice, 0}, {kMappable | kCoherent, 1}, {cached, 1}};
    }
    return {{kOnDevice | kMappable | kCoherent, 0}, {kOnDevice | cached, 0}};
}

void getMemoryProperties(VkPhysicalDevice physical, VkPhysicalDeviceMemoryProperties* properties) {
    ask("vkGetPhysicalDeviceMemoryProperties", physical, properties);
    const std::vector<VkMemoryType> types = memoryTypes();
    properties->memoryTypeCount = static_cast<std::uint32_t>(types.size());
    std::copy(types.begin(), types.end(), properties->memoryTypes);
    if (isOn(Quirk::DiscreteMemory)) {
        properties->memoryHeapCount = 2;
        properties->memoryHeaps[1] = {.size = properties->memoryHeaps[0].size};
    }
}

void getMemoryProperties2(VkPhysicalDevice physical,
                          VkPhysicalDeviceMemoryProperties2* properties) {
    ask("vkGetPhysicalDeviceMemoryProperties2", physical, properties);
    getMemoryProperties(physical, &properties->memoryProperties);
}

std::uint32_t everyMemoryType() { return (1U << memoryTypes().size()) - 1; }

std::uint32_t memoryTypesFor(VkImage image) {
    return factsOf(image).isOptimal && acts(Quirk::DiscreteMemory) ? 1U << kDiscreteImageType
                                                                   : everyMemoryType();
}

void getBufferNeeds(VkDevice device, VkBuffer buffer, VkMemoryRequirements* needs) {
    next<PFN_vkGetBufferMemoryRequirements>("vkGetBufferMemoryRequirements")(device, buffer, needs);
    needs->memoryTypeBits = everyMemoryType();
}

void getBufferNeeds2(VkDevice device, const VkBufferMemoryRequirementsInfo2* info,
                     VkMemoryRequirements2* needs) {
    next<PFN_vkGetBufferMemoryRequirements2>("vkGetBufferMemoryRequirements2")(device, info, needs);
    needs->memoryRequirements.memoryTypeBits = everyMemoryType();
}

void getImageNeeds(VkDevice device, VkImage image, VkMemoryRequirements* needs) {
    next<PFN_vkGetImageMemoryRequirements>("vkGetImageMemoryRequirements")(device, image, needs);
    needs->memoryTypeBits = memoryTypesFor(image);
}

void getImageNeeds2(VkDevice device, const VkImageMemoryRequirementsInfo2* info,
                    VkMemoryRequirements2* needs) {
    next<PFN_vkGetImageMemoryRequirements2>("vkGetImageMemoryRequirements2")(device, info, needs);
    needs->memoryRequirements.memoryTypeBits = memoryTypesFor(info->image);
}

VkResult bindImageMemory(VkDevice device, VkImage image, VkDeviceMemory memory,
                         VkDeviceSize offset) {
    if (factsOf(image).isOptimal && (allocationOf(memory).flags & kOnDevice) == 0) {
        reportMisuse("an image is bound to the host's memory");
    }
    return next<PFN_vkBindImageMemory>("vkBindImageMemory")(device, image, memory, offset);
}

char* mapDriversBytes(VkDevice device, VkDeviceMemory memory) {
    void* bytes = nullptr;
    next<PFN_vkMapMemory>("vkMapMemory")(device, memory, 0, VK_WHOLE_SIZE, 0, &bytes);
    return static_cast<char*>(bytes);
}

VkResult allocateMemory(VkDevice device, const VkMemoryAllocateInfo* info,
                        const VkAllocationCallbacks* allocator, VkDeviceMemory* memory) {
    VkMemoryAllocateInfo edited = *info;
    edited.memoryTypeIndex = 0;
    const VkResult result =
        next<PFN_vkAllocateMemory>("vkAllocateMemory")(device, &edited, allocator, memory);
    if (result != VK_SUCCESS) {
        return result;
    }
    if (++liveAllocations > 4096 && isOn(Quirk::Minimal)) {
        reportMisuse("there are more allocations than the limit");
    }
    allocationOf(*memory) = {info->allocationSize,
                             memoryTypes().at(info->memoryTypeIndex).propertyFlags};
    if (acts(Quirk::GarbageMemory)) {
        fillWithNoise(mapDriversBytes(device, *memory), info->allocationSize);
        next<PFN_vkUnmapMemory>("vkUnmapMemory")(device, *memory);
    }
    return VK_SUCCESS;
}

void freeMemory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks* allocator) {
    if (memory != VK_NULL_HANDLE) {
        --liveAllocations;
        allocationOf(memory) = {};
    }
    next<PFN_vkFreeMemory>("vkFreeMemory")(device, memory, allocator);
}

VkResult mapMemory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                   VkMemoryMapFlags flags, void** mapped) {
    Allocation& allocation = allocationOf(memory);
    if ((allocation.flags & kMappable) == 0) {
        reportMisuse("memory is mapped that the host cannot see");
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    if ((allocation.flags & kCoherent) != 0) {
        return next<PFN_vkMapMemory>("vkMapMemory")(device, memory, offset, size, flags, mapped);
    }
    allocation.driversBytes = mapDriversBytes(device, memory);
    if (allocation.cache.empty()) {
        allocation.cache = copyOf(allocation.driversBytes, allocation.size);
        allocation.cacheWhenClean = allocation.cache;
    }
    *mapped = &allocation.cache[offset];
    return VK_SUCCESS;
}

void writeBackAtom(Allocation& allocation, VkDeviceSize start, VkDeviceSize size) {
    const char* cached = &allocation.cache[start];
    if (std::memcmp(cached, &allocation.cacheWhenClean[start], size) != 0) {
        std::memcpy(allocation.driversBytes + start, cached, size);
        std::memcpy(&allocation.cacheWhenClean[start], cached, size);
    }
}

void reloadAtom(Allocation& allocation, VkDeviceSize start, VkDeviceSize size) {
    std::memcpy(&allocation.cache[start], allocation.driversBytes + start, size);
    std::memcpy(&allocation.cacheWhenClean[start], &allocation.cache[start], size);
}

template <auto moveAtom>
VkResult moveRanges(VkDevice, std::uint32_t count, const VkMappedMemoryRange* ranges) {
    for (const VkMappedMemoryRange& range : std::span(ranges, count)) {
        Allocation& allocation = allocationOf(range.memory);
        if (allocation.cache.empty() || !acts(Quirk::NonCoherent)) {
            continue;
        }
        const VkDeviceSize end =
            range.offset + std::min(range.size, allocation.size - range.offset);
        if (range.offset % kAtomSize != 0 || (end % kAtomSize != 0 && end != allocation.size)) {
            reportMisuse("a mapped range is not in whole atoms");
        }
        for (VkDeviceSize start = range.offset; start < end; start += kAtomSize) {
            moveAtom(allocation, start, std::min(kAtomSize, end - start));
        }
    }
    return VK_SUCCESS;
}

} // namespace

void interceptMemoryTypes(Interceptions& all) {
    intercept(all, {"vkGetPhysicalDeviceMemoryProperties"}, getMemoryProperties);
    intercept(all, {"vkGetPhysicalDeviceMemoryProperties2"}, getMemoryProperties2);
}

void interceptMemory(Interceptions& all) {
    intercept(all, {"vkGetBufferMemoryRequirements"}, getBufferNeeds);
    intercept(all, {"vkGetBufferMemoryRequirements2"}, getBufferNeeds2);
    intercept(all, {"vkGetImageMemoryRequirements"}, getImageNeeds);
    intercept(all, {"vkGetImageMemoryRequirements2"}, getImageNeeds2);
    intercept(all, {"vkBindImageMemory"}, bindImageMemory);
    intercept(all, {"vkAllocateMemory"}, allocateMemory);
    intercept(all, {"vkFreeMemory"}, freeMemory);
    intercept(all, {"vkMapMemory"}, mapMemory);
    intercept(all, {"vkFlushMappedMemoryRanges"}, moveRanges<writeBackAtom>);
    intercept(all, {"vkInvalidateMappedMemoryRanges"}, moveRanges<reloadAtom>);
}

} // namespace stencil::quirks
