#include "reference/span_shader.hpp"

#include <algorithm>
#include <bit>

namespace stencil {
namespace {

constexpr std::size_t kMostAnswers = std::size_t{1} << 16U;
/// So many samples are compared and written at once, by loops that the compiler vectorises.
constexpr int kBlock = 32;

bool isUniformBlock(const std::array<Code*, 3>& rows, int start) {
    const auto differences = [start](const Code* row) {
        Code bits = 0;
        for (int i = 0; i < kBlock; ++i) {
            bits |= row[start + i] ^ row[start];
        }
        return bits;
    };
    return (differences(rows[0]) | differences(rows[1]) | differences(rows[2])) == 0;
}

} // namespace

SpanShader::SpanShader(Palettes& palettes, const Dialect& dialect)
    : palettes_(palettes), dialect_(dialect) {}

void SpanShader::draw(const LayerDraw& call, PackedSurface& attachment, PackedSurface& colors,
                      DrawTotals& totals) {
    draw_ = &call.draw;
    pipeline_.emplace(call.draw, call.state, call.pass, dialect_);
    totals_ = &totals;
    kinds_.clear();
    // A power of two. A small target does not pay for a large table.
    answers_.resize(
        std::clamp(std::bit_ceil(attachment.grid.size()), answers_.size(), kMostAnswers));
    for (std::vector<Code>& row : spareRows_) {
        row.resize(std::max<std::size_t>(row.size(), call.pass.extent.width), kUndefined);
    }
    rasteriseSpans(call.draw, call.state, call.pass, dialect_, [&](const Span& span) {
        const auto rowIn = [&](PackedSurface& surface, Aspect aspect) {
            const std::size_t index =
                surface.grid.index(span.first.x, span.first.y, span.first.sample);
            std::vector<Code>& plane = surface.plane(aspect);
            return plane.empty() ? spareRows_[indexOf(aspect)].data() : &plane[index];
        };
        kind_ = kindOf(span.first);
        shade(span, {rowIn(attachment, Aspect::Stencil), rowIn(attachment, Aspect::Depth),
                     rowIn(colors, Aspect::Color)});
    });
}

std::uint32_t SpanShader::kindOf(const Fragment& fragment) {
    constexpr std::size_t kMostKinds = 64;
    for (const auto& [known, number] : kinds_) {
        if (known.sample == fragment.sample && known.covered == fragment.covered &&
            known.face == fragment.face && known.depth == fragment.depth) {
            return number;
        }
    }
    if (kinds_.size() == kMostKinds) {
        kinds_.clear();
    }
    return kinds_.emplace_back(fragment, ++kindsSoFar_).second;
}

/// All that the shader takes from the position of its pixel.
std::uint32_t SpanShader::shaderInputAt(const Fragment& fragment) const {
    const Shader& shader = draw_->shader;
    const bool discards = shader.discard && isDiscarded(fragment.x, fragment.y);
    const std::uint32_t exported =
        exportsReference(shader.effect) ? exportedReference(0, fragment.x, fragment.y, 0) : 0;
    return 2 * exported + (discards ? 1 : 0);
}

inline const SpanShader::Answer& SpanShader::answerFor(const Fragment& fragment,
                                                       const Codes& before, std::uint32_t input) {
    const std::uint64_t question = std::uint64_t{input} << 48U | std::uint64_t{before[2]} << 32U |
                                   std::uint64_t{before[1]} << 16U | before[0];
    // The stencil values of one depth and colour stay side by side, in the processor's cache too.
    const std::uint32_t page = before[1] + 19U * before[2] + 61U * kind_ + 101U * input;
    Answer& answer = answers_[(page * 257 + before[0]) & (answers_.size() - 1)];
    if (answer.question != question || answer.kind != kind_) {
        answer = {question, kind_};
        ask(fragment, before, answer);
    }
    return answer;
}

void SpanShader::ask(const Fragment& fragment, const Codes& before, Answer& answer) {
    Sample sample = palettes_.packed().decode(before[0], before[1], before[2]);
    const std::optional<Color> shaded =
        draw_->shader.effect == Effect::Absent ? std::nullopt : std::optional(draw_->color);
    const FragmentFate fate = pipeline_->run(fragment, shaded, sample, sample.color);
    answer.after = {sample.stencil.value_or(kUndefined), palettes_.codeOf(sample.depth),
                    palettes_.codeOf(sample.color)};
    answer.counted = fate.counted;
    totals_->advisory = totals_->advisory || fate.advisory;
}

void SpanShader::shade(const Span& span, const Rows& rows) {
    const bool usesPosition = draw_->shader.discard || exportsReference(draw_->shader.effect);
    Fragment fragment = span.first;
    Tally counted;
    for (int start = 0; start < span.length; start += kBlock) {
        const int end = std::min(start + kBlock, span.length);
        if (!usesPosition && end - start == kBlock && isUniformBlock(rows, start)) {
            const Answer& answer =
                answerFor(fragment, {rows[0][start], rows[1][start], rows[2][start]}, 0);
            for (std::size_t aspect = 0; aspect < rows.size(); ++aspect) {
                std::fill_n(rows[aspect] + start, kBlock, answer.after[aspect]);
            }
            counted.add(answer.counted, kBlock);
            continue;
        }
        for (int i = start; i < end; ++i) {
            fragment.x = span.first.x + i;
            const Answer& answer = answerFor(fragment, {rows[0][i], rows[1][i], rows[2][i]},
                                             usesPosition ? shaderInputAt(fragment) : 0);
            rows[0][i] = answer.after[0];
            rows[1][i] = answer.after[1];
            rows[2][i] = answer.after[2];
            counted.add(answer.counted);
        }
    }
    totals_->counted.min += counted.min;
    totals_->counted.max += counted.max;
}

} // namespace stencil
