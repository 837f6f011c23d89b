#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace fairknap::cli {

/// Writes to standard output as it is: pass users' text through `printable` first. Throws
/// `OutputError` if the write fails.
void print(std::string_view text);
void print_to_stderr(std::string_view text);

/// One line each on standard error, made safe for the terminal.
void print_note(std::string_view text);
void print_error(std::string_view text);
void print_warnings(const std::vector<std::string>& warnings);

/// Throws `OutputError` if anything written to standard output was lost.
void flush_output();

/// Gives `writer` a stream to the file, or to standard output for "" and "-". A file is replaced
/// only once its new content is complete. Throws `OutputError`.
void write_output(const std::filesystem::path& path,
                  const std::function<void(std::ostream&)>& writer);

}  // namespace fairknap::cli
