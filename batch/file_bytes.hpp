#pragma once

#include <string>

namespace fairknap::batch {

/// A file's bytes as they are stored. Throws `InputError`.
[[nodiscard]] std::string load_bytes(const std::string& file);

}  // namespace fairknap::batch
