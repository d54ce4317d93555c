#include "tests/quirk_layer/layer.hpp"

namespace stencil::layers {

Interceptions instanceInterceptions() {
    Interceptions all;
    quirks::interceptDeviceFeatures(all);
    quirks::interceptFormats(all);
    quirks::interceptMemoryTypes(all);
    quirks::interceptQueueFamilies(all);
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
    quirks::interceptQueues(all);
    quirks::interceptRasterisation(all);
    quirks::interceptSubmission(all);
    return all;
}

} // namespace stencil::layers
