#pragma once

#include "backends/renderer.hpp"
#include "reports/records.hpp"
#include "suite/catalog/catalog.hpp"

namespace stencil {

struct Execution {
    CaseRecord record;
    /// The scene that went wrong, if one did.
    std::optional<Scene> scene;
    /// The device was lost, or an error of the suite's own left it in an unknown state.
    bool mustReopenDevice = false;
    /// See `plainEffectOf`.
    std::string effect;
};

/// Which wrong models are tried on a wrong image.
enum class Diagnose : std::uint8_t { WithEveryModel, WithSomeModels, Never };

/// What calibration has found broken on a device. A case that cannot avoid what is untrusted is not
/// run.
struct Breakage {
    /// `Format::None` stands for all.
    std::vector<Format> untrustedFormats;
    /// Formats whose calibration passed only with draws in the place of copies.
    std::vector<Format> uncopied;
    /// Off if a baseline has those failures. Then a case that insists on such a copy still runs.
    bool distrustsCopies = false;
    Helpers avoided;
    Helpers untrustedHelpers;

    /// The same, but it holds no scene back.
    Breakage detours() const { return {.uncopied = uncopied, .avoided = avoided}; }
};

struct ExecutionOptions {
    Breakage breakage;
    /// Off for a device that draws nothing. Then only errors, messages and crashes are judged.
    bool comparesImages = true;
    /// Reruns and shrinking need only the verdict, and turn this off.
    bool makesImages = true;
    Diagnose diagnose = Diagnose::WithEveryModel;
    /// Their descriptions, for `Diagnose::WithSomeModels`.
    std::vector<std::string> models;
    /// Adds `Execution::effect`, and gives the scene an `expect` for its first wrong sample.
    bool describesEffect = false;
};

/// Whose code is running. Only the driver's time counts against a case's time limit.
enum class Turn : std::uint8_t { Suite, Driver };

/// Follows a case while it runs. A case starts and ends in the suite's turn.
struct ExecutionObserver {
    std::function<void(Turn)> turnBegins = [](Turn) {};
    /// Gets the verdict and the images if a diagnosis follows, since that may take long or fail.
    std::function<void(const Execution&)> diagnosisBegins = [](const Execution&) {};
};

/// Runs a case on a device, in this process, and judges it. An exception from the suite's own code
/// gives the record of `suiteErrorRecord`.
Execution execute(Renderer& renderer, const Case& testCase, const ExecutionOptions& options = {},
                  const ExecutionObserver& observer = {});

/// How many later cases a browser is given while it works on one.
constexpr std::size_t kCasesAhead = 6;

/// Gives the device a case that `execute` will get later with the same options. False for a sweep
/// or a large scene, which would only take more memory at once. Later cases must wait for that one.
bool sendAhead(Renderer& renderer, const Case& testCase, const ExecutionOptions& options = {},
               const ExecutionObserver& observer = {});

/// The result of a case that the suite itself failed to run. It says nothing about the driver.
CaseRecord suiteErrorRecord(const std::string& caseName, const std::string& what);

} // namespace stencil
