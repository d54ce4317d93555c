#pragma once

#include <string_view>
#include <vector>

namespace stencil::opengl {

struct Argument {
    double number = 0;
    const void* pointer = nullptr;

    unsigned bits() const { return static_cast<unsigned>(static_cast<long long>(number)); }
};

struct Call {
    std::string_view name;
    /// One for each argument, since OpenGL's types say little:
    ///   n number, x in hexadecimal, b boolean, p offset into a buffer, u location of a uniform
    ///   e enumerator, o op or blend factor, m primitive, i enumerator or number, c bits
    ///   l list of enumerators, v floats, w one integer, d a buffer's data, t texels, s one string
    ///   a integers and f offsets, as many as the last argument says
    ///   a capital for the name of a Buffer, Framebuffer, Program, Query, Renderbuffer, Sampler,
    ///   Texture or Vertex array, and I for an image of the kind that the next argument gives
    std::string_view letters;
    std::vector<Argument> arguments;
    Argument result;
};

/// Makes glad's functions call `record` too, until they are loaded again. It leaves out those that
/// only delete or ask.
void hookFunctions();
void record(const Call& call);

} // namespace stencil::opengl
