#include "backends/web/browser_command.hpp"

#include "backends/shader_files.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#ifndef _WIN32
#include <unistd.h>
#endif

namespace stencil::web {
namespace {

struct KnownBrowser {
    std::string_view name;
    /// Within one of `programFolders`.
    std::vector<std::string_view> programs;
};

std::vector<KnownBrowser> knownBrowsers() {
    return {{"chromium", {"chromium", "chromium-browser", "Chromium/Application/chrome.exe"}},
            {"chrome",
             {"google-chrome", "google-chrome-stable", "Google/Chrome/Application/chrome.exe"}},
            {"edge",
             {"microsoft-edge", "microsoft-edge-stable", "Microsoft/Edge/Application/msedge.exe"}},
            {"firefox", {"firefox", "firefox-esr", "Mozilla Firefox/firefox.exe"}}};
}

std::vector<Path> programFolders() {
#ifdef _WIN32
    constexpr std::array kVariables{"ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA", "PATH"};
    constexpr char kSeparator = ';';
#else
    constexpr std::array kVariables{"PATH"};
    constexpr char kSeparator = ':';
#endif
    std::vector<Path> folders;
    for (const char* variable : kVariables) {
        const char* list = std::getenv(variable);
        for (const std::string_view folder : split(list != nullptr ? list : "", kSeparator)) {
            if (!folder.empty()) {
                folders.push_back(pathOf(validUtf8(folder)));
            }
        }
    }
    return folders;
}

bool isFile(const Path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
}

/// Chromium's sandbox refuses to run as root.
bool isRoot() {
#ifdef _WIN32
    return false;
#else
    return geteuid() == 0;
#endif
}

bool hasDisplay() {
#ifdef _WIN32
    return true;
#else
    const char* display = std::getenv("DISPLAY");
    return display != nullptr && *display != '\0';
#endif
}

std::vector<std::string> chromiumFlags(const Path& profile) {
    std::vector<std::string> flags{
        "--headless", "--user-data-dir=" + textOf(profile), "--no-first-run",
        // A desktop's locked keyring would ask for its password.
        "--password-store=basic",
        // No other connection
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--disable-extensions", "--disable-breakpad", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        // The GPU if there is one, and else SwiftShader
        "--enable-gpu", "--ignore-gpu-blocklist", "--enable-unsafe-swiftshader",
        "--enable-unsafe-webgpu",
        // The adapter's whole name
        "--enable-webgpu-developer-features", "--disable-background-timer-throttling"};
    if (!hasDisplay()) {
        // Otherwise it looks for an X server, and takes SwiftShader even beside a GPU.
        flags.emplace_back("--use-angle=gl-egl");
    }
    if (isRoot()) {
        flags.emplace_back("--no-sandbox");
    }
    return flags;
}

std::vector<std::string> firefoxFlags(const Path& profile) {
    writeFile(profile / "user.js", shaderFile("firefox_preferences.txt"));
    return {"--headless", "--no-remote", "--profile", textOf(Path(profile).make_preferred())};
}

} // namespace

Path findBrowser(const std::string& wanted) {
    std::vector<std::string_view> programs;
    for (const KnownBrowser& browser : knownBrowsers()) {
        if (wanted.empty() || lowerCase(wanted) == browser.name) {
            programs.insert(programs.end(), browser.programs.begin(), browser.programs.end());
        }
    }
    if (programs.empty() && pathOf(wanted).has_parent_path()) {
        if (!isFile(pathOf(wanted))) {
            throw Unavailable(fmt::format("--browser: there is no file {}", oneLine(wanted)));
        }
        return pathOf(wanted);
    }
    if (programs.empty()) {
        programs.emplace_back(wanted);
    }
    for (const std::string_view program : programs) {
        for (const Path& folder : programFolders()) {
            if (isFile(folder / pathOf(program))) {
                return folder / pathOf(program);
            }
        }
    }
    throw Unavailable(fmt::format(
        "{}; install one (on Debian, chromium or firefox-esr), or give --browser a path, one of "
        "chromium, chrome, edge and firefox, or wait",
        wanted.empty() ? "no browser was found"
                       : fmt::format("the browser \"{}\" was not found", oneLine(wanted))));
}

std::vector<std::string> browserCommand(const Path& program, const Path& profile,
                                        const std::vector<std::string>& moreFlags,
                                        const std::string& address) {
    const bool isFirefox =
        lowerCase(textOf(program.filename())).find("firefox") != std::string::npos;
    std::vector<std::string> words = isFirefox ? firefoxFlags(profile) : chromiumFlags(profile);
    words.insert(words.begin(), textOf(program));
    words.insert(words.end(), moreFlags.begin(), moreFlags.end());
    words.push_back(address);
    return words;
}

} // namespace stencil::web
