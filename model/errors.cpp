#include <fairknap/errors.hpp>

namespace fairknap {
namespace {

std::string locate_cause(const std::string& file, std::size_t line, const std::string& cause) {
    if (file.empty()) {
        return cause;
    }
    return file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + cause;
}

}  // namespace

InputError::InputError(const std::string& cause) : Error(cause), cause_(cause) {}

InputError::InputError(const std::string& file, std::size_t line, const std::string& cause)
    : Error(locate_cause(file, line, cause)), file_(file), line_(line), cause_(cause) {}

}  // namespace fairknap
