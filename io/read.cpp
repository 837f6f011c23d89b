// From a file to an election: decode, choose the format, read, settle the decimal mark, build.

#include <fairknap/errors.hpp>
#include <fairknap/io.hpp>
#include <fairknap/limits.hpp>

#include "io/readers.hpp"

#include <fmt/core.h>

#include <new>
#include <utility>

namespace fairknap {
namespace io {
namespace {

void check_read_options(const ReadOptions& options) {
    if (options.format == Format::lp || options.format == Format::mps) {
        throw OptionError("the formats lp and mps can be written but not read");
    }
    if (options.decimal_mark && *options.decimal_mark != '.' && *options.decimal_mark != ',') {
        throw OptionError("--decimal-mark must be . or ,");
    }
    if (options.decimals &&
        (*options.decimals < 0 || *options.decimals > limits::max_decimal_places)) {
        throw OptionError(
            fmt::format("--decimals must be between 0 and {}", limits::max_decimal_places));
    }
}

Format detect_format(const Source& source) {
    const std::string_view start = source.text().substr(0, 16384);
    if (looks_like_pabulib(start)) {
        return Format::pabulib;
    }
    if (looks_like_kplib(start)) {
        return Format::kplib;
    }
    return format_of(source.name());
}

ElectionBuilder read_as(Format format, Source& source, Numbers& numbers) {
    switch (format) {
        case Format::pabulib:
            return read_pabulib(source, numbers);
        case Format::kplib:
            return read_kplib(source, numbers);
        default:
            throw InputError("the format is not recognised; name it with --format");
    }
}

Election read_source(Source& source, const ReadOptions& options) {
    Numbers numbers(source, options);
    try {
        const Format format =
            options.format == Format::automatic ? detect_format(source) : options.format;
        ElectionBuilder builder = read_as(format, source, numbers);
        if (numbers.settle()) {
            source.rewind();
            builder = read_as(format, source, numbers);
        }
        source.move_to(nullptr);
        for (std::string& warning : source.warnings()) {
            builder.add_warning(std::move(warning));
        }
        return std::move(builder).build();
    } catch (const InputError& error) {
        throw source.located(error);
    } catch (const std::bad_alloc&) {
        throw InputError(source.name(), 0, "the election is too large for the memory available");
    }
}

}  // namespace
}  // namespace io

Election read(const std::filesystem::path& path, const ReadOptions& options) {
    io::check_read_options(options);
    io::Source source(path, options.encoding);
    return io::read_source(source, options);
}

Election parse(std::string_view bytes, const std::string& name, const ReadOptions& options) {
    io::check_read_options(options);
    io::Source source(bytes, name, options.encoding);
    return io::read_source(source, options);
}

}  // namespace fairknap
