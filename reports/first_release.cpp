#include "reports/first_release.hpp"

#include <charconv>

namespace stencil {

std::uint64_t repeatOfFirstRelease(const RunRecord& run) {
    constexpr std::string_view kStart = "repeat ";
    std::uint64_t repeat = 1;
    if (run.settings.starts_with(kStart)) {
        std::from_chars(run.settings.data() + kStart.size(),
                        run.settings.data() + run.settings.size(), repeat);
    }
    return repeat;
}

void completeCaseOfFirstRelease(CaseRecord& record) {
    for (const auto& [group, kind] : {std::pair{"calibration.", CaseKind::Calibration},
                                      {"mixed.", CaseKind::Combination},
                                      {"fuzz.", CaseKind::Random},
                                      {"replay.", CaseKind::File}}) {
        if (record.name.starts_with(group)) {
            record.kind = kind;
        }
    }
    if (record.message.starts_with("the device lacks what ")) {
        record.lacksFeature = true;
    }
}

} // namespace stencil
