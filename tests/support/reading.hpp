#pragma once

#include <fairknap/io.hpp>

#include "tests/support/election_text.hpp"

#include <initializer_list>
#include <string>
#include <string_view>

namespace fairknap::test {

/// A file and what must come of it.
struct Reading {
    std::string content;
    /// The `election_text`, or for a refusal "LINE: " and a part of the cause.
    std::string outcome;
    /// A part of the only warning. Empty means that there is none.
    std::string warning{};
    ReadOptions options{};
};

void expect_elections(const std::string& name, std::initializer_list<Reading> readings);
void expect_refusals(const std::string& name, std::initializer_list<Reading> readings);

[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);
[[nodiscard]] std::string gzipped(std::string_view bytes);
[[nodiscard]] std::string encoded(std::string text, const char* encoding);

}  // namespace fairknap::test
