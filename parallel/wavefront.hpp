#pragma once

#include "parallel/function_ref.hpp"
#include "parallel/workers.hpp"

#include <cstddef>

namespace fairknap::parallel {

/// Rows and columns from `first` up to `end`.
struct Tile {
    std::size_t first_row = 0;
    std::size_t end_row = 0;
    std::size_t first_column = 0;
    std::size_t end_column = 0;
};

/// A grid of tiles, each of which waits only for the one above and the one to its left. Threads
/// never meet at the end of a row, and each tends to keep its column, and that column's cache.
class Wavefront {
public:
    /// Cuts a table as finely as its estimated time on one core is worth.
    Wavefront(std::size_t rows, std::size_t columns, double seconds);

    /// Calls `body` for each tile after all tiles that are neither below nor right of it.
    void run(const Workers& workers, FunctionRef<void(const Tile&)> body) const;

    [[nodiscard]] std::size_t tiles_down() const { return tiles_down_; }
    [[nodiscard]] std::size_t tiles_across() const { return tiles_across_; }
    [[nodiscard]] Tile tile(std::size_t down, std::size_t across) const;

private:
    std::size_t rows_;
    std::size_t columns_;
    std::size_t tiles_down_ = 1;
    std::size_t tiles_across_ = 1;
};

}  // namespace fairknap::parallel
