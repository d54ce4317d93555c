#include "reports/outputs.hpp"

namespace stencil {

void writeOutputs(const Summary& summary, const Path& folder, const Changes& changes) {
    const auto writeCsv = [&](const Path& into, const DeviceSummary& device) {
        writeFile(into / "results.csv", resultsCsvOf(summary, device));
        writeFile(into / "failures.csv", failuresCsvOf(summary, device));
    };
    for (const DeviceSummary& device : summary.devices) {
        writeCsv(folder / device.key, device);
    }
    if (summary.devices.size() == 1) {
        // Where deqp-runner puts them.
        writeCsv(folder, summary.devices.front());
    }
    writeFile(folder / "junit.xml", junitOf(summary));
    writeFile(folder / "summary.md", markdownOf(summary, changes));
    writeFile(folder / "report.html", htmlOf(summary, changes));
}

} // namespace stencil
