#pragma once

#include "reference/device_info.hpp"
#include "reference/target.hpp"
#include "reports/case_kind.hpp"
#include "reports/status.hpp"

#include <optional>
#include <variant>

// The lines of results.jsonl, which docs/results.md describes field by field.
namespace stencil {

constexpr int kResultsFormat = 1;

struct RunRecord {
    int format = kResultsFormat;
    std::string suiteVersion;
    std::string command;
    std::string date;
    std::string machine;
    std::string tier;
    /// Why the run is less than a whole tier, if it is.
    std::string partial;
    /// A digest of the case names before sharding.
    std::string selection;
    /// A digest of all else that a resumed run must share with its start.
    std::string settings;
    int shard = 1;
    int shards = 1;
    /// How many results each device will have. Unknown for a run that is limited by time.
    std::optional<std::uint64_t> planned;
    /// How often each case is run.
    std::uint64_t repeat = 1;
    /// A digest of the baselines and flakes, which a resumed run must share too.
    std::string knownFailures;
    std::vector<DeviceInfo> devices;
    /// Such as "Debian GNU/Linux 12 (bookworm)", and "Linux 6.1.0-18-amd64 x86_64".
    std::string system;
    std::string kernel;
    /// No image was compared, so a pass means only that there was no error, message or crash.
    bool drawsNothing = false;
};

/// One aspect of one sample plane, or a part of it.
struct PlaneImage {
    Place place;
    Aspect aspect = Aspect::Stencil;
    int sample = 0;
    Rect crop;
    /// In the whole plane.
    std::uint64_t wrong = 0;
    /// Base64 of zlib: the expected values and the actual ones at four bytes each, then a byte
    /// for each sample, which is 0 if right, 1 if wrong and 2 if undefined.
    std::string data;
};

struct Evidence {
    /// The first holds the first wrong sample, if there is one.
    std::vector<PlaneImage> planes;
    int planesLeftOut = 0;
    int x = 0;
    int y = 0;
    /// Base64 PNGs of the first plane: expected, actual and difference.
    std::vector<std::string> previews;
};

struct SweepRowResult {
    /// A function or an op.
    std::string name;
    int firstMask = 0;
    int masks = 0;
    std::vector<int> failedMasks;
};

/// What happened when an unexpected result was run again.
enum class Rerun : std::uint8_t {
    NotRun,
    RepeatsAlone,
    OnlyAfterOthers,
    DoesNotRepeat,
    FailsAlone
};
constexpr auto namesOf(Rerun) {
    return nameList("not_run", "repeats_alone", "only_after_others", "does_not_repeat",
                    "fails_alone");
}

struct CaseRecord {
    std::string name;
    ApiName api;
    std::string device;
    int deviceIndex = 0;
    Result result;
    std::uint64_t checked = 0;
    std::uint64_t mismatched = 0;
    double seconds = 0;
    std::string message;
    std::string readBy;
    Rerun rerun = Rerun::NotRun;
    std::string signal;
    /// The kind of failure in a few words, the same for cases that fail alike.
    std::string symptom;
    /// Every wrong model that gives exactly what the driver returned, the likeliest first.
    std::vector<std::string> diagnoses;
    /// Rivals to those: models that contradict nothing, but leave the wrong samples undefined.
    std::vector<std::string> notExcluded;
    /// Of a random scene that failed, whose name has no parameters.
    std::vector<std::string> features;
    std::string rule;
    std::string spec;
    std::vector<std::string> history;
    std::string repro;
    std::optional<Evidence> evidence;
    /// Base64 PNGs of the model's picture and the device's.
    std::vector<std::string> pictures;
    /// Where the APIs differ: the value that this one's specification gives, and the device's.
    std::vector<std::string> values;
    std::vector<SweepRowResult> sweep;
    CaseKind kind = CaseKind::Focused;
    /// What differed from the model: "stencil", "depth", "color", or the name of a measurement.
    std::string wrongPart;
    /// It failed only because the device lacks a feature that its API requires.
    bool lacksFeature = false;
    /// The messages of the API's validation, and how many more there were past the limit.
    std::vector<std::string> validation;
    std::uint64_t validationLeftOut = 0;
    /// The path of the scene file, as the user gave it.
    std::string source;
    /// Mistakes in that file, such as a wrong `expect`. They are never the driver's fault. Each is
    /// a complete message, which may have several lines.
    std::vector<std::string> sceneErrors;
    /// Remarks that change no status, such as that a key of the file has no effect.
    std::vector<std::string> notes;
    /// The API said that the device is lost or out of memory.
    bool deviceLost = false;
    /// After a crash or a time-out: the path, in the folder, of all that the worker printed.
    std::string log;
    /// The formats that draws wrote and read, because their copies had failed calibration.
    std::vector<std::string> uncopied;
    /// A calibration case that was not selected, and is recorded because it failed.
    bool unplanned = false;
    /// The ids of its causes. They are added when the run ends.
    std::vector<std::string> causes;
    /// The heading under which the baseline lists it.
    std::string finding;
    /// What its pictures show.
    std::string caption;

    /// Adds a sentence on a line of its own.
    void addRemark(const std::string& remark) {
        message += (message.ends_with('.') ? "\n" : ".\n") + remark;
    }
    std::string family() const { return name.substr(0, name.find('/')); }
};

/// Whether two runs went wrong in the same way. The wrong samples and values may differ.
bool failsAlike(const CaseRecord& one, const CaseRecord& other);

/// The failures of one device that have one cause, with the smallest scene that shows it.
struct CauseRecord {
    ApiName api;
    std::string device;
    int deviceIndex = 0;
    std::string title;
    bool diagnosed = false;
    std::string facts;
    std::uint64_t cases = 0;
    std::string example;
    /// The example's scene file after shrinking, with its path and the command that replays it.
    std::string scene;
    std::string repro;
    std::string command;
    int commands = 0;
    /// Those that are left after shrinking.
    std::vector<std::string> features;
    /// The same for one bug in any run, and on any device.
    std::string id;
    /// Whether experiments found it. If not, its cases only have the same symptom.
    bool examined = false;
    /// All that the smallest scene needs to fail.
    std::vector<std::string> conditions;
    std::string rule;
    std::string spec;
    /// What the smallest scene gave.
    std::string message;
    std::vector<std::string> history;
    std::optional<Evidence> evidence;
    /// The nearest scene that passes, and the condition that it does not meet.
    std::string passingScene;
    std::string passingLacks;
    /// The address of the rule's place.
    std::string link;
    /// The smallest scene as a program that needs nothing of the suite, and its path. A long one
    /// is only in its file.
    std::string program;
    std::string programFile;
    std::string whyNoProgram;
};

/// A sign that the run tested less than its user meant. It changes no status.
struct WarningRecord {
    std::string message;
};

/// The run reached its end, rather than being stopped.
struct EndRecord {};

using Record = std::variant<RunRecord, CaseRecord, CauseRecord, EndRecord, WarningRecord>;

/// One line of JSON, without its newline.
std::string toLine(const Record& record);
/// Nothing for a kind of record that a later version added. Throws `InputError` for damage.
std::optional<Record> parseRecord(std::string_view line);

std::string devicesToLine(const std::vector<DeviceInfo>& devices);
std::vector<DeviceInfo> parseDevices(std::string_view line);

} // namespace stencil
