#include "backends/opengl/gl_transfers.hpp"

#include "backends/opengl/gl_conditions.hpp"

#include <cstring>

namespace stencil::opengl {
namespace {

/// One whole texel, of which the format's size in bytes counts.
std::uint64_t packTexel(Format format, std::uint32_t stencil, float depth) {
    const std::uint64_t low = stencil & 0xFFU;
    switch (format) {
    case Format::D24S8: return std::uint64_t{encodeDepth(depth, format)} << 8U | low;
    case Format::D32S8: return low << 32U | encodeDepth(depth, format);
    case Format::D16: return encodeDepth(depth, format);
    default: return low;
    }
}

template <class Texel>
void packRows(const Upload& upload, const Rect& area, Format format, std::byte* data,
              std::size_t pitch) {
    const DepthPattern depths = upload.depth.value_or(DepthPattern{});
    std::vector<std::uint8_t> stencil(area.width);
    std::vector<Texel> depthBits(area.width);
    std::vector<Texel> row(area.width);
    const auto stencilUnit = static_cast<Texel>(packTexel(format, 1, 0));
    for (int y = 0; y < area.height; ++y) {
        if (upload.stencil) {
            upload.stencil->writeRow(y, stencil);
        }
        if (y == 0 || depths.seed != 0) {
            for (int x = 0; x < area.width; ++x) {
                depthBits[x] = static_cast<Texel>(packTexel(format, 0, depths.at(x, y)));
            }
        }
        std::transform(stencil.begin(), stencil.end(), depthBits.begin(), row.begin(),
                       [&](Texel value, Texel bits) { return value * stencilUnit | bits; });
        std::memcpy(data + y * pitch, row.data(), row.size() * sizeof(Texel));
    }
}

/// Sets the padding of rows in both directions while it lives.
class RowLayout {
  public:
    RowLayout(const Rect& area, int padding) {
        set(padding == 0 ? 0 : area.width + padding, padding);
    }
    RowLayout(const RowLayout&) = delete;
    RowLayout& operator=(const RowLayout&) = delete;
    ~RowLayout() { set(0, 0); }

  private:
    static void set(int length, int skipped) {
        glPixelStorei(GL_PACK_ROW_LENGTH, length);
        glPixelStorei(GL_UNPACK_ROW_LENGTH, length);
        glPixelStorei(GL_PACK_SKIP_PIXELS, skipped);
        glPixelStorei(GL_UNPACK_SKIP_PIXELS, skipped);
    }
};

void write(JobResources& job, const Place& place, const Rect& area, const void* data) {
    const Image& image = job.image(place);
    job.scene.route.directStateAccess ? image.writeByName(place, area, data)
                                      : image.write(place, area, data);
}

bool isTexture(const Target& target) {
    return target.storage == Storage::Texture || target.storage == Storage::Cube;
}

/// Such a copy may round depth, so only a scene that does not check depth gets one.
bool copiesFromFramebuffer(const Scene& scene, const Copy& copy) {
    const Target& to = scene.targetOf(copy.to);
    return scene.route.framebufferCopies && scene.stencilOnly && to.samples == 1 && isTexture(to) &&
           to.has(Aspect::Stencil) && to.has(Aspect::Depth);
}

void copyThroughBuffer(JobResources& job, const Copy& copy, const Rect& area) {
    const Image& to = job.image(copy.to);
    const RowLayout layout(area, copy.padding);
    const GLuint buffer =
        job.newBuffer(GL_PIXEL_PACK_BUFFER,
                      to.format.texelSize * (area.width + copy.padding) * area.height, nullptr);
    job.bind(GL_READ_FRAMEBUFFER, job.attachmentsOf(copy.from));
    glReadPixels(area.x, area.y, area.width, area.height, to.format.format, to.format.type,
                 nullptr);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    write(job, copy.to, copy.destination(area), nullptr);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

} // namespace

void runTransfer(JobResources& job, const Upload& upload) {
    const Format format = job.scene.targetOf(upload.at).format;
    const Rect area = upload.area.value_or(job.scene.extentOf(upload.at));
    const Image& image = job.image(upload.at);
    const std::size_t size = image.format.texelSize;
    const std::size_t pitch = size * (area.width + upload.padding);
    std::vector<std::byte>& data = job.shared.staging;
    data.resize(pitch * area.height);
    const auto pack =
        std::array{packRows<std::uint8_t>, packRows<std::uint16_t>, packRows<std::uint32_t>,
                   packRows<std::uint64_t>}[std::countr_zero(size)];
    pack(upload, area, format, data.data() + size * upload.padding, pitch);
    const RowLayout layout(area, upload.padding);
    const Conditional ignored(job, idleConditionOf(job.scene));
    write(job, upload.at, area, data.data());
}

void runTransfer(JobResources& job, const ClearImage& clear) {
    const Target& target = job.scene.targetOf(clear.at);
    const bool wholeTexels = clear.stencil.has_value() == target.has(Aspect::Stencil) &&
                             clear.depth.has_value() == target.has(Aspect::Depth);
    if (!wholeTexels || !isTexture(target) || !job.shared.adapter.hasClearTexture) {
        for (const Place& place : placesOf(clear)) {
            job.bind(GL_DRAW_FRAMEBUFFER, job.attachmentsOf(place));
            job.unmask(std::nullopt);
            job.clear(clear.stencil, clear.depth);
        }
        return;
    }
    const Image& image = job.image(clear.at);
    const Conditional ignored(job, idleConditionOf(job.scene));
    const std::uint64_t texel =
        packTexel(target.format, clear.stencil.value_or(0), clear.depth.value_or(0));
    for (int level = clear.at.level; level < clear.at.level + clear.levels; ++level) {
        const Rect extent = target.extent(level);
        glClearTexSubImage(image.object.name(), level, 0, 0, clear.at.layer, extent.width,
                           extent.height, clear.layers, image.format.format, image.format.type,
                           &texel);
    }
}

void runTransfer(JobResources& job, const Copy& copy) {
    const Rect area = copy.area.value_or(job.scene.extentOf(copy.from));
    const Conditional conditional(job, copy.condition || copy.method == Copy::Method::Blit
                                           ? copy.condition
                                           : idleConditionOf(job.scene));
    if (copy.method == Copy::Method::Buffer) {
        copyThroughBuffer(job, copy, area);
    } else if (copy.method == Copy::Method::Blit) {
        const Target& target = job.scene.targetOf(copy.from);
        const Rect to = copy.destination(area);
        job.blit(copy.from, area, copy.to,
                 {copy.mirror ? to.right() : to.x, copy.flip ? to.bottom() : to.y,
                  copy.mirror ? to.x : to.right(), copy.flip ? to.y : to.bottom()},
                 bufferBits(copy.stencil && target.has(Aspect::Stencil),
                            copy.depth && target.has(Aspect::Depth)),
                 copy.scissor);
    } else if (copiesFromFramebuffer(job.scene, copy)) {
        for (int layer = 0; layer < copy.layers; ++layer) {
            job.bind(GL_READ_FRAMEBUFFER, job.attachmentsOf(copy.from.plusLayers(layer)));
            job.image(copy.to).copyFromFramebuffer(area, copy.to.plusLayers(layer), copy.toX,
                                                   copy.toY);
        }
    } else {
        const Image& from = job.image(copy.from);
        const Image& to = job.image(copy.to);
        glCopyImageSubData(from.object.name(), from.kind, copy.from.level, area.x, area.y,
                           copy.from.layer, to.object.name(), to.kind, copy.to.level, copy.toX,
                           copy.toY, copy.to.layer, area.width, area.height, copy.layers);
    }
}

BufferedRead::BufferedRead(JobResources& job, const Read& read) {
    const Rect extent = job.scene.extentOf(read.place);
    const bool wide = job.shared.adapter.capabilities.dialect.stencilBits(
                          job.scene.targetOf(read.place).format) > 8;
    // Depth arrives as floats, whatever the image holds.
    const Format layout = wide && read.aspect == Aspect::Stencil ? Format::S16 : Format::D32S8;
    layout_ = {read.place, read.aspect, layout, extent,
               texelSize(layout, read.aspect) * extent.width};
    const std::size_t size = layout_.pitch * extent.height;
    buffer_ =
        job.shared.readBuffers.take(size, [] { return Object(glGenBuffers, glDeleteBuffers); });
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer_->name());
    // A marker, so that a read that never happens cannot pass on an earlier result.
    job.shared.staging.assign(size, std::byte{0xCD});
    glBufferData(GL_PIXEL_PACK_BUFFER, static_cast<GLsizeiptr>(size), job.shared.staging.data(),
                 GL_STREAM_READ);
    const std::array<std::pair<GLenum, GLenum>, 3> transfers{
        {{GL_STENCIL_INDEX, wide ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE},
         {GL_DEPTH_COMPONENT, GL_FLOAT},
         {GL_RGBA, GL_UNSIGNED_BYTE}}};
    const auto [format, type] = transfers[indexOf(read.aspect)];
    const Conditional ignored(job, idleConditionOf(job.scene));
    if (job.scene.route.directStateAccess && isTexture(job.scene.targetOf(read.place))) {
        glGetTextureSubImage(job.image(read.place, read.aspect).object.name(), read.place.level, 0,
                             0, read.place.layer, extent.width, extent.height, 1, format, type,
                             static_cast<GLsizei>(size), nullptr);
        return;
    }
    job.bind(GL_READ_FRAMEBUFFER, read.aspect == Aspect::Color ? Attachments{.color = read.place}
                                                               : job.attachmentsOf(read.place));
    glReadPixels(0, 0, extent.width, extent.height, format, type, nullptr);
}

Surface BufferedRead::collect() const {
    const Mapping mapping(buffer_->name(), layout_.pitch * layout_.extent.height);
    Surface surface = layout_.decode(mapping.data);
    surface.depthConversions = layout_.aspect == Aspect::Depth ? 1 : 0;
    return surface;
}

Mapping::Mapping(GLuint buffer, std::size_t size) {
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    data = static_cast<const std::byte*>(
        glMapBufferRange(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(size), GL_MAP_READ_BIT));
    if (data == nullptr) {
        checkErrors();
        throw DriverError("glMapBufferRange returned null without an error");
    }
}

} // namespace stencil::opengl
