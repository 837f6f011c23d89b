#include "batch/file_bytes.hpp"

#include <fairknap/errors.hpp>
#include <fairknap/resources.hpp>

#include "batch/descriptor.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

namespace fairknap::batch {

std::string load_bytes(const std::string& file) {
    const auto failure = [&] {
        return InputError(file, 0, "cannot be read: " + std::generic_category().message(errno));
    };
    // Not blocking, so that a pipe without a writer cannot hang an unattended run.
    const Descriptor source(::open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status{};
    if (!source.is_open() || ::fstat(source.get(), &status) != 0) {
        throw failure();
    }
    if (!S_ISREG(status.st_mode)) {
        throw InputError(file, 0, "is not a regular file");
    }
    if (static_cast<std::uint64_t>(status.st_size) > usable_memory()) {
        throw InputError(file, 0, "is too large for the memory that can be used");
    }
    std::string bytes(static_cast<std::size_t>(status.st_size), '\0');
    for (std::size_t filled = 0; filled < bytes.size();) {
        const ssize_t count = ::read(source.get(), &bytes[filled], bytes.size() - filled);
        if (count > 0) {
            filled += static_cast<std::size_t>(count);
        } else if (count == 0) {
            bytes.resize(filled);
        } else if (errno != EINTR) {
            throw failure();
        }
    }
    return bytes;
}

}  // namespace fairknap::batch
