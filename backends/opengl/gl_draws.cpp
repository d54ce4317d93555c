#include "backends/opengl/gl_draws.hpp"

namespace stencil::opengl {
namespace {

GLenum modeOf(const Step& step) {
    if (step.variant.stage == Stage::Tessellation) {
        return GL_PATCHES;
    }
    return step.form == DrawForm::Adjacency ? GL_TRIANGLES_ADJACENCY : toGl(step.inputPrimitive());
}

class DrawIssuer {
  public:
    DrawIssuer(const JobResources& job, const Step& step)
        : job_(job), mode_(modeOf(step)), instances_(step.draw->instances),
          isIndexed_(isIndexed(step.draw->call)),
          type_(job.list.indexSize == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT) {}

    void plainly(const DrawRange& range) const {
        const auto first = static_cast<GLint>(range.first);
        const auto count = static_cast<GLsizei>(range.count);
        if (instances_ == 1) {
            isIndexed_ ? glDrawElements(mode_, count, type_, indicesOf(range))
                       : glDrawArrays(mode_, first, count);
        } else {
            isIndexed_ ? glDrawElementsInstanced(mode_, count, type_, indicesOf(range), instances_)
                       : glDrawArraysInstanced(mode_, first, count, instances_);
        }
    }

    /// OpenGL ES has no first instance.
    void withOffsets(const DrawRange& range) const {
        const auto count = static_cast<GLsizei>(range.count);
        if (job_.shared.adapter.isEs()) {
            isIndexed_ ? glDrawElementsInstancedBaseVertex(mode_, count, type_, indicesOf(range),
                                                           instances_, range.baseVertex)
                       : plainly(range);
        } else if (isIndexed_) {
            glDrawElementsInstancedBaseVertexBaseInstance(mode_, count, type_, indicesOf(range),
                                                          instances_, range.baseVertex,
                                                          range.firstInstance);
        } else {
            glDrawArraysInstancedBaseInstance(mode_, static_cast<GLint>(range.first), count,
                                              instances_, range.firstInstance);
        }
    }

    void asList(std::span<const DrawRange> ranges) const {
        std::vector<GLint> firsts;
        std::vector<GLsizei> counts;
        std::vector<const void*> indices;
        for (const DrawRange& range : ranges) {
            firsts.push_back(static_cast<GLint>(range.first));
            counts.push_back(static_cast<GLsizei>(range.count));
            indices.push_back(indicesOf(range));
        }
        const auto draws = static_cast<GLsizei>(ranges.size());
        isIndexed_ ? glMultiDrawElements(mode_, counts.data(), type_, indices.data(), draws)
                   : glMultiDrawArrays(mode_, firsts.data(), counts.data(), draws);
    }

    void indirectly(const DrawRange& range, IndirectForm form) const {
        using namespace indirect;
        const void* arguments = asPointer(range.arguments);
        const GLintptr count = range.arguments + kCountOffset;
        switch (form) {
        case IndirectForm::Single:
            isIndexed_ ? glDrawElementsIndirect(mode_, type_, arguments)
                       : glDrawArraysIndirect(mode_, arguments);
            break;
        case IndirectForm::Multi:
            isIndexed_ ? glMultiDrawElementsIndirect(mode_, type_, arguments, kDraws, kStride)
                       : glMultiDrawArraysIndirect(mode_, arguments, kDraws, kStride);
            break;
        case IndirectForm::Counted:
            isIndexed_
                ? glMultiDrawElementsIndirectCount(mode_, type_, arguments, count, kMostDraws,
                                                   kStride)
                : glMultiDrawArraysIndirectCount(mode_, arguments, count, kMostDraws, kStride);
            break;
        }
    }

  private:
    const void* indicesOf(const DrawRange& range) const {
        return asPointer(std::size_t{range.first} * job_.list.indexSize);
    }

    const JobResources& job_;
    GLenum mode_;
    GLsizei instances_;
    bool isIndexed_;
    GLenum type_;
};

} // namespace

void issueDraws(const JobResources& job, const Step& step, IndirectForm indirect) {
    const DrawIssuer issue(job, step);
    if (step.form == DrawForm::Listed) {
        issue.asList(job.list.rangesOf(step));
        return;
    }
    for (const DrawRange& range : job.list.rangesOf(step)) {
        if (isIndirect(step.draw->call)) {
            issue.indirectly(range, indirect);
        } else if (step.form == DrawForm::Offsets) {
            issue.withOffsets(range);
        } else {
            issue.plainly(range);
        }
    }
}

} // namespace stencil::opengl
