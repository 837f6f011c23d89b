#pragma once

// Kernels for tables whose step is "shift a row, add a constant, keep the minimum".
//
// Cells hold 0 to an `infinity` of the caller's choice, and rows are addressed by their cell 0.
// Every row is preceded by cells of infinity, so that a shifted read needs no branch.

#include <array>
#include <cstddef>
#include <cstdint>

namespace fairknap::kernels {

/// `fold` and `serve` work on whole strips and need one of padding; the other kernels need lines.
inline constexpr std::size_t strip_bytes = 256;
inline constexpr std::size_t line_bytes = 64;

/// Cell `j` of the result is cell `j - shift` of the source plus `add`, up to infinity.
struct RowStep {
    std::int64_t shift = 0;
    /// At most infinity.
    std::int64_t add = 0;
};

struct SteppedRow {
    const std::byte* cells = nullptr;
    RowStep step{};
};

/// The cells of a row to work on.
struct CellRange {
    std::int64_t begin = 0;
    std::int64_t end = 0;
    std::int64_t infinity = 0;
};

/// One step for many pairs of rows: `source + offsets[i]` into `target + offsets[i]`, for each
/// `i < count` that has no bit of `skip`, which is 0 or a power of two.
struct RowMove {
    std::byte* target = nullptr;
    const std::byte* source = nullptr;
    RowStep step{};
    const std::size_t* offsets = nullptr;
    std::size_t count = 0;
    std::size_t skip = 0;
};

/// `running` holds one strip each of `stored` running rows. `count` of them, from `first` on, are
/// in use, and have a shift and an add.
struct RunningRows {
    std::byte* running = nullptr;
    const std::int64_t* shifts = nullptr;
    const std::int64_t* adds = nullptr;
    std::size_t count = 0;
    std::size_t first = 0;
    std::size_t stored = count;
};

/// The kernels for one type of cell.
struct MinPlusKernels {
    std::size_t cell_bytes;
    /// Twice this still fits in a cell.
    std::int64_t max_infinity;

    void (*fill)(std::byte* cells, std::size_t count, std::int64_t value);
    /// `target` becomes the minimum of the stepped sources.
    void (*fold)(std::byte* target, const SteppedRow* sources, std::size_t count, CellRange range);
    /// Each target becomes its stepped source, or the minimum of that and itself.
    void (*copy)(const RowMove& move, CellRange range);
    void (*relax)(const RowMove& move, CellRange range);
    /// On one strip: each running row becomes the minimum of itself and the shifted `previous`,
    /// plus its add, which may be any size. `next` becomes the minimum of them all. Running cells
    /// may hold up to twice infinity.
    void (*serve)(std::byte* next, const std::byte* previous, const RunningRows& rows,
                  CellRange range);
};

struct MinPlusFamily {
    /// Narrowest first.
    std::array<MinPlusKernels, 4> by_width;
};

}  // namespace fairknap::kernels
