#include "suite/causes/mechanisms.hpp"

namespace stencil {
namespace {

struct Entrance {
    std::string_view factor;
    /// The words of the values that lead in. If there are none, all but the ordinary one do.
    std::vector<std::string_view> words;

    Values valuesOf(const Factor& known) const {
        Values values = 0;
        for (int value = 0; value < known.count() && known.name == factor; ++value) {
            const bool isNamed = std::count(words.begin(), words.end(), known.words[value]) > 0;
            values |= isNamed || (words.empty() && value > 0) ? only(value) : 0;
        }
        return values;
    }
};
using Mechanism = std::vector<Entrance>;

const std::vector<Mechanism>& mechanisms() {
    static const std::vector<Mechanism> all{
        {{"polygon_mode", {"lines"}}, {"lines_or_points", {"lines"}}},
        {{"polygon_mode", {"points"}}, {"lines_or_points", {"points"}}},
        {{"upload"}, {"copy", {"a copy through a buffer"}}},
        {{"upload_aspects"}, {"copy_aspects"}},
        {{"upload_padding"}, {"copy_padding"}, {"split_regions"}},
        {{"upload_part"}, {"copy_part"}, {"split_regions"}},
        {{"clear_rects"}, {"split_regions"}},
        {{"clear_layer"}, {"split_regions"}},
        {{"dynamic_rendering"},
         {"split", {"is suspended", "is resumed in another command buffer"}},
         {"shader_objects"},
         {"local_read"}},
        {{"clear"}, {"image_clear"}, {"load_clears_stencil"}, {"load_clears_depth"}},
        {{"clear_aspects"}, {"image_clear_aspects"}},
        {{"no_color"}, {"color_mask"}, {"no_shader"}},
        {{"detached", {"depth"}}, {"test_without_depth"}, {"format", {"S8"}}},
        {{"detached", {"stencil"}}, {"test_without_stencil"}},
        {{"recording", {"in secondary buffers", "on several threads"}}, {"alternate_secondary"}},
        {{"static_reference"}, {"alternate_static"}},
        {{"pipeline_library"}, {"optimized_link"}},
        {{"condition"}, {"copy_condition"}, {"failing_condition"}},
        {{"fetch"}, {"read_back", {"by sampling"}}}};
    return all;
}

Values valuesLeadingTo(const Mechanism& mechanism, const Condition& condition) {
    Values values = 0;
    for (const Entrance& entrance : mechanism) {
        values |= entrance.valuesOf(*condition.factor);
    }
    return values & condition.failing;
}

} // namespace

bool areAlike(const Condition& one, const Condition& other) {
    if (one.factor == other.factor && (one.failing & other.failing) != 0) {
        return true;
    }
    return std::any_of(mechanisms().begin(), mechanisms().end(), [&](const Mechanism& each) {
        return valuesLeadingTo(each, one) != 0 && valuesLeadingTo(each, other) != 0;
    });
}

bool namesMechanism(const Condition& condition) {
    return std::any_of(mechanisms().begin(), mechanisms().end(), [&](const Mechanism& each) {
        return valuesLeadingTo(each, condition) == condition.failing;
    });
}

} // namespace stencil
