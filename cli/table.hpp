#pragma once

#include <fairknap/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fairknap::cli {

enum class Align : std::uint8_t { left, right };

/// Aligned columns for a terminal. Cells may hold any text: they are made `printable`.
class Table {
public:
    explicit Table(std::vector<Align> columns) : columns_(std::move(columns)) {}

    /// Cells left out are empty.
    void add_row(std::vector<std::string> cells);
    /// A line of dashes under each column.
    void add_rule();
    [[nodiscard]] std::string text() const;

private:
    [[nodiscard]] std::vector<std::size_t> column_widths() const;

    std::vector<Align> columns_;
    /// A rule is a row without cells.
    std::vector<std::vector<std::string>> rows_;
};

/// `printable` text cut to a number of terminal columns, ending in "..." if it was longer.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t width);

/// A number with commas between the thousands.
[[nodiscard]] std::string with_separators(const Decimal& number);

/// "1 voter", "1,200 voters".
[[nodiscard]] std::string counted(const Decimal& number, std::string_view noun);

}  // namespace fairknap::cli
