#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fairknap::test {

/// A temporary folder, removed with all that is in it.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder(ScratchFolder&&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ScratchFolder& operator=(ScratchFolder&&) = delete;
    ~ScratchFolder();

    [[nodiscard]] std::string path(const std::string& name = "") const;
    /// Writes a file, creating the folders in its name, and returns its path.
    std::string write(const std::string& name, std::string_view content) const;
    /// A file's content; empty if there is no such file.
    [[nodiscard]] std::string content(const std::string& name) const;

private:
    std::filesystem::path folder_;
};

/// The lines of a text, without their line ends.
[[nodiscard]] std::vector<std::string> split_lines(const std::string& text);

}  // namespace fairknap::test
