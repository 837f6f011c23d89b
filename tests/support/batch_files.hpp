#pragma once

#include "tests/support/scratch_folder.hpp"

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace fairknap::test {

/// A generated city's Pabulib file.
[[nodiscard]] std::string city_file(std::uint64_t seed, std::int64_t voters = 40,
                                    std::int64_t items = 12);

/// Writes the elections in/100.pb, in/101.pb and so on.
void write_cities(const ScratchFolder& folder, std::size_t count);

/// Writes a broken, an empty, a binary and an unreadable election into in/.
void write_bad_files(const ScratchFolder& folder);
inline constexpr std::size_t bad_file_count = 4;

/// The lines of a JSON Lines result file, sorted, less the fields that vary between runs.
/// Throws if a line is not JSON.
[[nodiscard]] std::vector<std::string> comparable_results(const std::string& text);

}  // namespace fairknap::test
