#include "base/files.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <iostream>

namespace stencil {
namespace {

void appendUtf8(std::string& text, char32_t code) {
    const int extra = (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
    text += static_cast<char>(std::array{0x00U, 0xC0U, 0xE0U, 0xF0U}[extra] | code >> (6 * extra));
    for (int i = extra - 1; i >= 0; --i) {
        text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
    }
}

std::string fromUtf16(std::string_view bytes, bool bigEndian, const std::string& fileName) {
    if (bytes.size() % 2 != 0) {
        throw InputError(fileName + ": it is UTF-16, but ends in the middle of a character");
    }
    const auto unit = [&](std::size_t i) -> char32_t {
        return static_cast<unsigned char>(bytes[bigEndian ? i : i + 1]) << 8U |
               static_cast<unsigned char>(bytes[bigEndian ? i + 1 : i]);
    };
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); i += 2) {
        char32_t code = unit(i);
        if ((code & 0xFC00U) == 0xD800 && i + 2 < bytes.size() &&
            (unit(i + 2) & 0xFC00U) == 0xDC00) {
            i += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(i) & 0x3FFU));
        }
        appendUtf8(text, code);
    }
    return text;
}

} // namespace

Path pathOf(std::string_view utf8) {
#ifdef _WIN32
    return std::u8string(utf8.begin(), utf8.end());
#else
    return utf8;
#endif
}

std::string textOf(const Path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

std::string decodeText(std::string_view bytes, const std::string& fileName) {
    // Without a mark, UTF-16 shows by the zero half of its first character.
    const bool unmarked = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
    const bool bigEndian = bytes.starts_with("\xFE\xFF") || (unmarked && bytes[0] == 0);
    const bool utf16 = bigEndian || unmarked || bytes.starts_with("\xFF\xFE");
    const std::string decoded = utf16 ? fromUtf16(bytes, bigEndian, fileName) : std::string(bytes);
    std::string text;
    for (std::size_t i = decoded.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < decoded.size(); ++i) {
        if (decoded[i] == 0) {
            throw InputError(
                fmt::format("{}:{}: a zero byte; save the file as UTF-8 or UTF-16 text", fileName,
                            std::count(text.begin(), text.end(), '\n') + 1));
        }
        if (decoded[i] != '\r' || decoded[i + 1] != '\n') {
            text += decoded[i] == '\r' ? '\n' : decoded[i];
        }
    }
    return text;
}

std::string readTextFile(const Path& path, std::size_t limitMiB) {
    const std::string name = textOf(path);
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        throw InputError(name + ": it is a folder, where a file is needed");
    }
    std::ifstream opened;
    if (path != "-") {
        opened.open(path, std::ios::binary);
    }
    std::istream& file = path == "-" ? std::cin : opened;
    if (!file) {
        throw InputError(fmt::format("{}: cannot read it: {}", name, lastSystemError().message()));
    }
    std::string bytes;
    std::array<char, 1U << 16U> chunk{};
    while (file.read(chunk.data(), chunk.size()).gcount() > 0) {
        bytes.append(chunk.data(), file.gcount());
        if (bytes.size() > limitMiB << 20U) {
            throw InputError(
                fmt::format("{}: it is larger than the limit of {} MiB", name, limitMiB));
        }
    }
    return decodeText(bytes, name);
}

std::error_code lastSystemError() { return {errno, std::generic_category()}; }

void failToWrite(const Path& path, std::error_code reason) {
    throw UnusableError(fmt::format("cannot write {}: {}", textOf(path), reason.message()));
}

void writeFile(const Path& path, std::string_view contents) {
    std::error_code error;
    if (path.has_parent_path()) {
        std::filesystem::create_directories(path.parent_path(), error);
    }
    if (error) {
        failToWrite(path.parent_path(), error);
    }
    const Path partial = Path(path).concat(".part");
    std::ofstream file(partial, std::ios::binary);
    file.write(contents.data(), static_cast<std::streamsize>(contents.size()));
    file.close();
    if (!file) {
        error = lastSystemError();
    } else {
        std::filesystem::rename(partial, path, error);
    }
    if (!file || error) {
        std::error_code ignored;
        std::filesystem::remove(partial, ignored);
        failToWrite(path, error);
    }
}

} // namespace stencil
