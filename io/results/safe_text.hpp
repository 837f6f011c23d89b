#pragma once

#include <string>
#include <string_view>

namespace fairknap::results {

/// A quoted JSON string that is also safe on a terminal. Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] std::string json_string(std::string_view text);

/// `printable` text as a quoted CSV cell that no spreadsheet will run as a formula.
[[nodiscard]] std::string csv_text(std::string_view text);

}  // namespace fairknap::results
