#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace fairknap {

/// The base of every exception that the library throws on purpose.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An election that cannot be read or built. `what()` is "FILE:LINE: CAUSE", less the parts
/// unknown.
class InputError : public Error {
public:
    explicit InputError(const std::string& cause);
    InputError(const std::string& file, std::size_t line, const std::string& cause);

    [[nodiscard]] const std::string& file() const noexcept { return file_; }
    /// Counted from 1; 0 when the fault belongs to no single line.
    [[nodiscard]] std::size_t line() const noexcept { return line_; }
    [[nodiscard]] const std::string& cause() const noexcept { return cause_; }

private:
    std::string file_;
    std::size_t line_ = 0;
    std::string cause_;
};

/// Options that are wrong whatever the election: an unknown name, a negative limit, a
/// contradiction.
class OptionError : public Error {
public:
    using Error::Error;
};

/// A well-formed request that cannot be met for this election, with the reason.
class Refusal : public Error {
public:
    using Error::Error;
};

/// A file that cannot be written, or that another run holds.
class OutputError : public Error {
public:
    using Error::Error;
};

}  // namespace fairknap
