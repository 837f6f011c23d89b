#pragma once

#include <optional>
#include <string>

namespace fairknap::parallel {

/// The tightest limits that the process's control groups and their ancestors set, in cgroup v1 or
/// v2. `root` is put before every path that is read.
[[nodiscard]] std::optional<double> cgroup_cores(const std::string& root = "");
[[nodiscard]] std::optional<double> cgroup_memory(const std::string& root = "");

}  // namespace fairknap::parallel
