#include "base/errors.hpp"
#include "base/text.hpp"
#include "reports/first_release.hpp"
#include "reports/record_json.hpp"

#include <fmt/format.h>

namespace stencil {

constexpr auto kAlways = FieldStyle::Always;

constexpr auto fieldsOf(Of<DeviceInfo>) {
    using T = DeviceInfo;
    return std::tuple{field("api", &T::api, kAlways),
                      field("index", &T::index, kAlways),
                      field("name", &T::name, kAlways),
                      field("driver", &T::driver),
                      field("version", &T::version),
                      field("api_version", &T::apiVersion),
                      field("software", &T::software, kAlways),
                      field("formats", &T::formats),
                      field("capabilities", &T::capabilities),
                      field("version_text", &T::versionText),
                      field("former_version", &T::formerVersion),
                      field("vendor_id", &T::vendorId),
                      field("device_id", &T::deviceId),
                      field("version_beneath", &T::versionBeneath)};
}

constexpr auto fieldsOf(Of<RunRecord>) {
    using T = RunRecord;
    return std::tuple{
        field("format", &T::format, kAlways), field("suite_version", &T::suiteVersion),
        field("command", &T::command),        field("date", &T::date),
        field("machine", &T::machine),        field("tier", &T::tier),
        field("partial", &T::partial),        field("selection", &T::selection),
        field("settings", &T::settings),      field("shard", &T::shard, kAlways),
        field("shards", &T::shards, kAlways), field("planned", &T::planned),
        field("repeat", &T::repeat, kAlways), field("known_failures", &T::knownFailures),
        field("devices", &T::devices),        field("system", &T::system),
        field("kernel", &T::kernel),          field("draws_nothing", &T::drawsNothing)};
}

constexpr auto fieldsOf(Of<PlaneImage>) {
    using T = PlaneImage;
    return std::tuple{field("place", &T::place, kAlways),   field("aspect", &T::aspect, kAlways),
                      field("sample", &T::sample, kAlways), field("crop", &T::crop, kAlways),
                      field("wrong", &T::wrong, kAlways),   field("data", &T::data, kAlways)};
}

constexpr auto fieldsOf(Of<Evidence>) {
    using T = Evidence;
    return std::tuple{
        field("planes", &T::planes, kAlways), field("planes_left_out", &T::planesLeftOut, kAlways),
        field("x", &T::x, kAlways), field("y", &T::y, kAlways), field("previews", &T::previews)};
}

constexpr auto fieldsOf(Of<SweepRowResult>) {
    using T = SweepRowResult;
    return std::tuple{field("name", &T::name), field("first_mask", &T::firstMask, kAlways),
                      field("masks", &T::masks), field("failed_masks", &T::failedMasks)};
}

/// `result` is written by hand, as "status" and "outcome".
constexpr auto fieldsOf(Of<CaseRecord>) {
    using T = CaseRecord;
    return std::tuple{field("name", &T::name, kAlways),
                      field("api", &T::api, kAlways),
                      field("device", &T::device, kAlways),
                      field("device_index", &T::deviceIndex),
                      field("checked", &T::checked, kAlways),
                      field("mismatched", &T::mismatched, kAlways),
                      field("seconds", &T::seconds, kAlways),
                      field("message", &T::message),
                      field("read_by", &T::readBy),
                      field("rerun", &T::rerun),
                      field("signal", &T::signal),
                      field("symptom", &T::symptom),
                      field("diagnoses", &T::diagnoses),
                      field("not_excluded", &T::notExcluded),
                      field("features", &T::features),
                      field("rule", &T::rule),
                      field("spec", &T::spec),
                      field("history", &T::history),
                      field("repro", &T::repro),
                      field("evidence", &T::evidence),
                      field("pictures", &T::pictures),
                      field("values", &T::values),
                      field("sweep", &T::sweep),
                      field("kind", &T::kind, kAlways),
                      field("wrong_part", &T::wrongPart),
                      field("lacks_feature", &T::lacksFeature),
                      field("validation", &T::validation),
                      field("validation_left_out", &T::validationLeftOut),
                      field("source", &T::source),
                      field("scene_errors", &T::sceneErrors),
                      field("notes", &T::notes),
                      field("device_lost", &T::deviceLost),
                      field("log", &T::log),
                      field("uncopied", &T::uncopied),
                      field("unplanned", &T::unplanned),
                      field("causes", &T::causes),
                      field("finding", &T::finding),
                      field("caption", &T::caption)};
}

constexpr auto fieldsOf(Of<CauseRecord>) {
    using T = CauseRecord;
    return std::tuple{field("api", &T::api, kAlways),
                      field("device", &T::device, kAlways),
                      field("device_index", &T::deviceIndex),
                      field("title", &T::title),
                      field("diagnosed", &T::diagnosed, kAlways),
                      field("facts", &T::facts),
                      field("cases", &T::cases),
                      field("example", &T::example),
                      field("repro", &T::repro),
                      field("command", &T::command),
                      field("commands", &T::commands),
                      field("features", &T::features),
                      field("scene", &T::scene),
                      field("id", &T::id),
                      field("examined", &T::examined),
                      field("conditions", &T::conditions),
                      field("rule", &T::rule),
                      field("spec", &T::spec),
                      field("message", &T::message),
                      field("history", &T::history),
                      field("evidence", &T::evidence),
                      field("passing_scene", &T::passingScene),
                      field("passing_lacks", &T::passingLacks),
                      field("link", &T::link),
                      field("program", &T::program),
                      field("program_file", &T::programFile),
                      field("why_no_program", &T::whyNoProgram)};
}

constexpr auto fieldsOf(Of<WarningRecord>) {
    return std::tuple{field("message", &WarningRecord::message, kAlways)};
}

constexpr auto fieldsOf(Of<EndRecord>) { return std::tuple{}; }

namespace {

constexpr auto kRecordTypes = nameList("run", "case", "cause", "end", "warning");

template <class T> Json encode(const T& value);

template <class T> bool isDefault(const T& value) {
    if constexpr (kIsOptional<T>) {
        return !value.has_value();
    } else if constexpr (kIsVector<T>) {
        return value.empty();
    } else {
        return value == T{};
    }
}

template <HasFields T> void encodeFields(const T& value, Json& object) {
    forEachField<T>([&](const auto& each) {
        if (each.style == kAlways || !isDefault(value.*each.member)) {
            object[each.name] = encode(value.*each.member);
        }
    });
}

template <class T> Json encode(const T& value) {
    if constexpr (HasFields<T>) {
        Json object = Json::object();
        encodeFields(value, object);
        return object;
    } else if constexpr (kIsVector<T>) {
        Json array = Json::array();
        for (const auto& item : value) {
            array.push_back(encode(item));
        }
        return array;
    } else if constexpr (kIsOptional<T>) {
        return value ? encode(*value) : Json();
    } else if constexpr (NamedEnum<T> || std::is_same_v<T, ApiName>) {
        return nameOf(value);
    } else if constexpr (std::is_same_v<T, Place>) {
        return {value.target, value.level, value.layer};
    } else if constexpr (std::is_same_v<T, Rect>) {
        return {value.x, value.y, value.width, value.height};
    } else {
        return value;
    }
}

/// The name may be unknown, but it goes into the names of folders, and so is made a plain word.
void decode(const Json& json, ApiName& api) { api = ApiName(slug(json.get<std::string>(), '_')); }

/// A kind that a later release adds is treated as the ordinary one.
void decode(const Json& json, CaseKind& kind) {
    kind = fromName<CaseKind>(json.get<std::string>()).value_or(CaseKind::Focused);
}

template <class T> void decode(const Json& json, T& value) {
    if constexpr (HasFields<T>) {
        forEachField<T>([&](const auto& each) {
            if (const auto found = json.find(each.name); found != json.end()) {
                decode(*found, value.*each.member);
            }
        });
    } else if constexpr (kIsVector<T>) {
        for (const Json& item : json.get_ref<const Json::array_t&>()) {
            decode(item, value.emplace_back());
        }
    } else if constexpr (kIsOptional<T>) {
        decode(json, value.emplace());
    } else if constexpr (NamedEnum<T>) {
        const std::optional<T> known = fromName<T>(json.get<std::string>());
        if (!known) {
            throw InputError(fmt::format("unknown value {}", oneLine(compactText(json), 60)));
        }
        value = *known;
    } else if constexpr (std::is_same_v<T, Place>) {
        value = {json.at(0), json.at(1), json.at(2)};
    } else if constexpr (std::is_same_v<T, Rect>) {
        value = {json.at(0), json.at(1), json.at(2), json.at(3)};
    } else {
        json.get_to(value);
    }
}

Result decodeResult(const Json& json) {
    std::optional<Result> result = parseResult(json.at("status").get<std::string>());
    if (!result) {
        throw InputError(
            fmt::format("unknown status {}", oneLine(compactText(json.at("status")), 60)));
    }
    if (json.contains("outcome")) {
        decode(json.at("outcome"), result->outcome);
    }
    return *result;
}

template <class T> T decoded(const Json& json) {
    T value;
    decode(json, value);
    return value;
}

RunRecord decodeRun(const Json& json) {
    if (const int format = json.at("format"); format != kResultsFormat) {
        throw InputError(
            fmt::format("the results have format {}, and this version reads format {}; use a "
                        "newer stencil-cts",
                        format, kResultsFormat));
    }
    auto run = decoded<RunRecord>(json);
    if (!json.contains("repeat")) {
        run.repeat = repeatOfFirstRelease(run);
    }
    if (run.shard < 1 || run.shard > run.shards) {
        throw InputError(fmt::format("there is no shard {} of {}", run.shard, run.shards));
    }
    return run;
}

} // namespace

bool failsAlike(const CaseRecord& one, const CaseRecord& other) {
    if (one.result.outcome != other.result.outcome || one.wrongPart != other.wrongPart) {
        return false;
    }
    // The symptom of a wrong image names a command, and that of a time-out names the limit.
    return !one.wrongPart.empty() || one.result.outcome == Status::Timeout ||
           one.symptom == other.symptom;
}

Json jsonOf(const Evidence& evidence) { return encode(evidence); }

std::string toLine(const Record& record) {
    Json json{{"type", kRecordTypes[record.index()]}};
    if (const auto* done = std::get_if<CaseRecord>(&record)) {
        json["name"] = done->name;
        json["status"] = textOf(done->result);
        if (done->result.outcome != done->result.status) {
            json["outcome"] = nameOf(done->result.outcome);
        }
    }
    std::visit([&](const auto& value) { encodeFields(value, json); }, record);
    return compactText(json);
}

std::optional<Record> parseRecord(std::string_view line) {
    try {
        const Json json = Json::parse(validUtf8(line));
        const auto type = json.at("type").get<std::string>();
        if (type == "case") {
            auto record = decoded<CaseRecord>(json);
            record.result = decodeResult(json);
            if (!json.contains("name") || !json.contains("api") || !json.contains("device")) {
                throw InputError("a case needs a name, an api and a device");
            }
            if (!json.contains("kind")) {
                completeCaseOfFirstRelease(record);
            }
            return record;
        }
        if (type == "run") {
            return decodeRun(json);
        }
        if (type == "cause") {
            return decoded<CauseRecord>(json);
        }
        if (type == "warning") {
            return decoded<WarningRecord>(json);
        }
        return type == "end" ? std::optional<Record>(EndRecord{}) : std::nullopt;
    } catch (const Json::exception& error) {
        const std::string_view what = error.what();
        throw InputError("the record is damaged:" + oneLine(what.substr(what.find(']') + 1), 160));
    }
}

std::string devicesToLine(const std::vector<DeviceInfo>& devices) {
    return compactText(encode(devices));
}

std::vector<DeviceInfo> parseDevices(std::string_view line) {
    return decoded<std::vector<DeviceInfo>>(Json::parse(line));
}

} // namespace stencil
