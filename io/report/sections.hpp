#pragma once

#include <fairknap/compare.hpp>

#include <string>
#include <string_view>

/// The parts of the report. A section with nothing to show is empty.
namespace fairknap::report {

[[nodiscard]] std::string_view style_sheet();

[[nodiscard]] std::string measures_section(const Comparison& comparison);
[[nodiscard]] std::string utility_section(const Comparison& comparison);
[[nodiscard]] std::string spending_section(const Comparison& comparison);
[[nodiscard]] std::string projects_section(const Comparison& comparison);

}  // namespace fairknap::report
