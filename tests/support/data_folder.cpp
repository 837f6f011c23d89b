#include "tests/support/data_folder.hpp"

#include <cstdlib>

namespace fairknap::test {

std::optional<std::filesystem::path> data_folder() {
    const char* folder = std::getenv("FAIRKNAP_DATA");
    if (folder == nullptr || *folder == '\0') {
        return std::nullopt;
    }
    return folder;
}

}  // namespace fairknap::test
