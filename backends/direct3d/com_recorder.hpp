#pragma once

#include "backends/transcript/speller.hpp"

namespace stencil::direct3d {

/// What the recorders of all versions share.
class ComRecorder : public transcript::Recorder {
  public:
    /// `hints` are by method, in the form of `Speller::call`.
    ComRecorder(transcript::Transcript& transcript, transcript::ApiTypes types,
                std::map<std::string_view, std::string_view> hints);

    /// Without an object, it is a helper of the program. `result` is nothing for a void method.
    void add(const transcript::Value* object, std::string_view method,
             const transcript::Values& arguments, std::optional<long> result);
    /// The program reaches `later` by asking `object` for that interface.
    void addInterface(const transcript::Value& later, const transcript::Value& object);

  protected:
    /// True if it has written the call in a way of its own.
    virtual bool addSpecial(const std::string& object, std::string_view method,
                            const transcript::Values& arguments) = 0;
    /// For a program that runs on Windows.
    static std::string buildCommandWith(std::string_view libraries);

    transcript::Transcript& transcript_;
    transcript::ApiTypes types_;
    transcript::Speller speller_;

  private:
    std::map<std::string_view, std::string_view> hints_;
};

/// The formats of Direct3D 12 and 11.
void describeDxgi(transcript::ApiTypes& types);

} // namespace stencil::direct3d
