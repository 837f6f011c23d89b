#pragma once

#include <fairknap/decimal.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fairknap::cli {

/// What was typed for a command, by option name ("--budget", "FILE"). An option that was not given,
/// or that the command lacks, reads as nothing. A malformed value throws `OptionError`.
class Arguments {
public:
    using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

    explicit Arguments(Values values) : values_(std::move(values)) {}

    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    /// Every value, as typed.
    [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
    /// Every value, split at commas and trimmed; "\," is a comma within an entry.
    [[nodiscard]] std::vector<std::string> list(std::string_view name) const;

    /// These read the last value given.
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] std::optional<std::uint64_t> whole(std::string_view name,
                                                     std::uint64_t most = UINT64_MAX) const;
    [[nodiscard]] std::optional<double> real(std::string_view name) const;
    [[nodiscard]] std::optional<Decimal> decimal(std::string_view name) const;
    /// Bytes, from "1048576", "512M" or "1.5GiB". Every unit is a power of 1024.
    [[nodiscard]] std::optional<std::uint64_t> bytes(std::string_view name) const;

    /// `list`, as numbers.
    [[nodiscard]] std::vector<Decimal> decimals(std::string_view name) const;

private:
    Values values_;
};

/// Throws the `OptionError` "NAME needs WANTED, not 'GIVEN'".
[[noreturn]] void reject_value(std::string_view name, std::string_view wanted,
                               std::string_view given);

/// A number of plain digits, or nothing.
[[nodiscard]] std::optional<std::uint64_t> parse_whole(std::string_view text);

}  // namespace fairknap::cli
