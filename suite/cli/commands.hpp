#pragma once

#include "suite/cli/options.hpp"

// Each returns the exit status, or throws `InputError` or `UnusableError`.
namespace stencil {

int listDevices(const Options& options);
int listCases(const Options& options);
int printScene(const Options& options);
int writeReport(const Options& options);
int compareResults(const Options& options);

int runCases(const Options& options);
int replayScenes(const Options& options);
int fuzzScenes(const Options& options);
int exportProgram(const Options& options);

int printCoverage(const Options& options);
int runAsGoogleTest(const Options& options);

/// The summary as the reports in a folder are to show it.
Summary forReports(Summary summary, const Options& options);

} // namespace stencil
