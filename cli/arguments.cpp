#include "cli/arguments.hpp"

#include <fairknap/errors.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

namespace fairknap::cli {
namespace {

template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    Number number{};
    const char* const end = std::to_address(text.end());
    const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, number);
    if (error != std::errc{} || stop != end) {
        return std::nullopt;
    }
    return number;
}

Decimal parse_decimal_value(std::string_view name, std::string_view text) {
    try {
        return Decimal::parse(text);
    } catch (const InputError& error) {
        throw OptionError(fmt::format("{}: {}", name, error.cause()));
    }
}

void append_list_entries(std::string_view text, std::vector<std::string>& entries) {
    std::string entry;
    const auto end_entry = [&] {
        entry.erase(entry.find_last_not_of(" \t\r\n") + 1);
        entry.erase(0, entry.find_first_not_of(" \t\r\n"));
        if (!entry.empty()) {
            entries.push_back(std::exchange(entry, {}));
        }
    };
    for (const char next : text) {
        if (next != ',') {
            entry += next;
        } else if (entry.ends_with('\\')) {
            entry.back() = ',';
        } else {
            end_entry();
        }
    }
    end_entry();
}

/// The bytes in a unit such as "", "k", "MB" or "GiB".
std::optional<double> unit_bytes(std::string unit) {
    std::erase(unit, ' ');
    std::ranges::transform(unit, unit.begin(), [](unsigned char letter) {
        return static_cast<char>(std::tolower(letter));
    });
    if (unit.empty() || unit == "b") {
        return 1;
    }
    const std::size_t power = std::string_view("kmgt").find(unit.front());
    const std::string rest = unit.substr(1);
    if (power == std::string_view::npos || (!rest.empty() && rest != "b" && rest != "ib")) {
        return std::nullopt;
    }
    return std::pow(1024.0, static_cast<double>(power + 1));
}

}  // namespace

void reject_value(std::string_view name, std::string_view wanted, std::string_view given) {
    throw OptionError(fmt::format("{} needs {}, not '{}'", name, wanted, given));
}

std::optional<std::uint64_t> parse_whole(std::string_view text) {
    return parse_number<std::uint64_t>(text);
}

std::vector<std::string> Arguments::all(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::vector<std::string>{} : found->second;
}

std::vector<std::string> Arguments::list(std::string_view name) const {
    std::vector<std::string> entries;
    for (const std::string& value : all(name)) {
        append_list_entries(value, entries);
    }
    return entries;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end() || found->second.empty()) {
        return std::nullopt;
    }
    return found->second.back();
}

std::optional<std::uint64_t> Arguments::whole(std::string_view name, std::uint64_t most) const {
    const auto given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const auto number = parse_whole(*given);
    if (!number) {
        reject_value(name, "a whole number from 0 up", *given);
    }
    if (*number > most) {
        reject_value(name, fmt::format("a number up to {}", most), *given);
    }
    return number;
}

std::optional<double> Arguments::real(std::string_view name) const {
    const auto given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const auto number = parse_number<double>(*given);
    if (!number || !std::isfinite(*number)) {
        reject_value(name, "a number", *given);
    }
    return number;
}

std::optional<Decimal> Arguments::decimal(std::string_view name) const {
    const auto given = text(name);
    if (!given) {
        return std::nullopt;
    }
    return parse_decimal_value(name, *given);
}

std::optional<std::uint64_t> Arguments::bytes(std::string_view name) const {
    const auto given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const std::size_t digits = std::min(given->find_first_not_of("0123456789."), given->size());
    const auto number = parse_number<double>(given->substr(0, digits));
    const auto unit = unit_bytes(given->substr(digits));
    if (!number || !unit || *number * *unit < 1 || *number * *unit >= 0x1p63) {
        reject_value(name, "a size such as 512M or 4G", *given);
    }
    return static_cast<std::uint64_t>(*number * *unit);
}

std::vector<Decimal> Arguments::decimals(std::string_view name) const {
    std::vector<Decimal> numbers;
    for (const std::string& entry : list(name)) {
        numbers.push_back(parse_decimal_value(name, entry));
    }
    if (has(name) && numbers.empty()) {
        reject_value(name, "a list of numbers", text(name).value_or(""));
    }
    return numbers;
}

}  // namespace fairknap::cli
