#pragma once

#include "reference/canvas.hpp"
#include "reference/fragment_pipeline.hpp"
#include "reference/palettes.hpp"

namespace stencil {

/// Runs draws on packed surfaces. It knows no rule of its own: it asks `FragmentPipeline` once for
/// each kind of fragment and stored sample, and remembers the answer.
class SpanShader {
  public:
    SpanShader(Palettes& palettes, const Dialect& dialect);

    void draw(const LayerDraw& call, PackedSurface& attachment, PackedSurface& colors,
              DrawTotals& totals);

  private:
    /// By `Aspect`.
    using Codes = std::array<Code, 3>;
    using Rows = std::array<Code*, 3>;

    struct Answer {
        std::uint64_t question = 0;
        std::uint32_t kind = 0;
        Codes after{};
        Truth counted = Truth::No;
    };

    std::uint32_t kindOf(const Fragment& fragment);
    std::uint32_t shaderInputAt(const Fragment& fragment) const;
    const Answer& answerFor(const Fragment& fragment, const Codes& before, std::uint32_t input);
    void ask(const Fragment& fragment, const Codes& before, Answer& answer);
    void shade(const Span& span, const Rows& rows);

    Palettes& palettes_;
    const Dialect& dialect_;
    std::vector<Answer> answers_;
    /// Stand in for the planes that a target lacks.
    std::array<std::vector<Code>, 3> spareRows_;

    // Of the current draw
    const Draw* draw_ = nullptr;
    std::optional<FragmentPipeline> pipeline_;
    DrawTotals* totals_ = nullptr;
    /// Fragments that differ in more than their pixel, and the number that each kind has.
    std::vector<std::pair<Fragment, std::uint32_t>> kinds_;
    std::uint32_t kindsSoFar_ = 0;
    std::uint32_t kind_ = 0;
};

} // namespace stencil
