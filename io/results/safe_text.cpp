#include "io/results/safe_text.hpp"

#include <fairknap/results.hpp>

#include <fmt/core.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace fairknap::results {
namespace {

/// One character, or one stray byte, at the front of some text.
struct Character {
    std::uint32_t code = 0;
    std::size_t length = 1;
    bool valid = false;
};

Character first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return {.code = lead, .valid = true};
    }
    const Character stray{.code = lead};
    const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) {
        return stray;
    }
    std::uint32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        const auto byte = static_cast<unsigned char>(next);
        if ((byte & 0xC0U) != 0x80) {
            return stray;
        }
        code = (code << 6U) | (byte & 0x3FU);
    }
    constexpr std::array<std::uint32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < least_of_length[length] || code > 0x10FFFF || surrogate) {
        return stray;
    }
    return {.code = code, .length = length, .valid = true};
}

/// Control codes, line separators, and the marks that reverse the text after them.
bool steers_display(std::uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    while (!text.empty()) {
        const Character next = first_character(text);
        if (!next.valid) {
            quoted += "\\ufffd";
        } else if (steers_display(next.code)) {
            quoted += fmt::format("\\u{:04x}", next.code);
        } else {
            quoted += next.code == '"' || next.code == '\\' ? "\\" : "";
            quoted += text.substr(0, next.length);
        }
        text.remove_prefix(next.length);
    }
    return quoted + '"';
}

std::string csv_text(std::string_view text) {
    if (text.empty()) {
        return {};
    }
    constexpr std::string_view formula_starts = "=+-@";
    std::string cell = "\"";
    bool at_start = true;
    for (const char next : printable(text)) {
        if (at_start && formula_starts.find(next) != std::string_view::npos) {
            cell += '\'';
        }
        // Where spreadsheets split at semicolons, they begin a cell after one even inside quotes.
        at_start = next == ';' || (at_start && (next == ' ' || next == '"'));
        cell.append(next == '"' ? 2 : 1, next);
    }
    return cell + '"';
}

}  // namespace fairknap::results

namespace fairknap {

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const results::Character next = results::first_character(text);
        if (next.code == '\t' || next.code == '\n' || next.code == '\r') {
            shown += ' ';
        } else if (next.valid && !results::steers_display(next.code)) {
            shown += text.substr(0, next.length);
        } else if (next.length == 1) {
            shown += fmt::format("\\x{:02x}", next.code);
        } else {
            shown += fmt::format("\\u{:04x}", next.code);
        }
        text.remove_prefix(next.length);
    }
    return shown;
}

}  // namespace fairknap
