#pragma once

#include <filesystem>
#include <optional>

namespace fairknap::test {

/// The folder of public elections named by FAIRKNAP_DATA. Tests that need it skip without it.
std::optional<std::filesystem::path> data_folder();

}  // namespace fairknap::test
