#include "reports/anonymity.hpp"

#include "base/text.hpp"

#include <set>

namespace stencil {
namespace {

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; !from.empty() && (at = text.find(from, at)) != std::string::npos;
         at += to.size()) {
        text.replace(at, from.size(), to);
    }
}

std::string_view fileNameOf(std::string_view path) {
    return path.substr(path.find_last_of("/\\") + 1);
}

/// The names of cases have slashes too. But they start with a group and a family, and end in no
/// extension.
bool isPath(std::string_view word) {
    const std::size_t slash = word.find_first_of("/\\");
    const std::string_view name = fileNameOf(word);
    const std::size_t dot = name.find('.');
    return slash != std::string_view::npos && word.size() > 1 &&
           (slash == 0 || word.starts_with('.') || word.starts_with('~') || word[1] == ':' ||
            (dot != std::string_view::npos && dot + 1 < name.size()));
}

class Scrubber {
  public:
    explicit Scrubber(const Summary& summary) {
        for (const auto& [name, source] : summary.sources) {
            sources_.insert(source);
        }
    }

    void operator()(std::string& text) const {
        // These may hold spaces, which would end a word.
        for (const std::string& source : sources_) {
            replaceAll(text, source, fileNameOf(source));
        }
        std::string kept;
        for (std::string_view rest = text; !rest.empty();) {
            const std::size_t end = std::max<std::size_t>(rest.find_first_of(" \n\"'=(),"), 1);
            const std::string_view word = rest.substr(0, end);
            kept += isPath(word) ? fileNameOf(word) : word;
            rest.remove_prefix(word.size());
        }
        text = std::move(kept);
    }

    void operator()(std::vector<std::string>& texts) const {
        for (std::string& text : texts) {
            (*this)(text);
        }
    }

  private:
    std::set<std::string> sources_;
};

/// The command is written anew, because the path in it may hold anything.
void scrubCause(CauseRecord& record, const Scrubber& scrub) {
    scrub(record.title);
    scrub(record.message);
    scrub(record.whyNoProgram);
    if (record.command.empty()) {
        return;
    }
    record.command = "stencil-cts replay --api " + std::string(nameOf(record.api)) + " " +
                     quoteArgument(record.repro);
    // The notes, which are one line, repeat the command.
    if (const std::size_t notes = record.scene.find("  \"notes\""); notes != std::string::npos) {
        record.scene.erase(notes, record.scene.find('\n', notes) + 1 - notes);
    }
}

} // namespace

void makeAnonymous(Summary& summary) {
    const Scrubber scrub(summary);
    for (std::vector<std::string>* texts :
         {&summary.warnings, &summary.sceneErrors, &summary.notes, &summary.skipReasons}) {
        scrub(*texts);
    }
    for (auto& [name, source] : summary.sources) {
        source = std::string(fileNameOf(source));
    }
    for (DeviceSummary& device : summary.devices) {
        scrub(device.partial);
        for (RunRecord& run : device.runs) {
            run.machine.clear();
            run.command.clear();
        }
        for (CaseRecord& record : device.details) {
            scrub(record.message);
            scrub(record.validation);
        }
        for (Cause& cause : device.causes) {
            scrubCause(cause.record, scrub);
        }
    }
}

} // namespace stencil
