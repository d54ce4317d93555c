#include "tests/quirk_layer/layer.hpp"

namespace stencil::layers {

Interceptions instanceInterceptions() {
    Interceptions all;
    quirks::interceptDeviceFeatures(all);
    quirks::interceptFormats(all);
    quirks::interceptMemoryTypes(all);
    return all;
}

Interceptions deviceInterceptions() {
    Interceptions all;
    quirks::interceptCommandState(all);
    quirks::interceptImages(all);
    quirks::interceptMemory(all);
    quirks::interceptPasses(all);
    quirks::interceptPipelines(all);
    quirks::interceptQueries(all);
    quirks::interceptRasterisation(all);
    quirks::interceptSubmission(all);
    return all;
}

} // namespace stencil::layers
