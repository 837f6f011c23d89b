#include "parallel/wavefront.hpp"

#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <vector>

namespace fairknap::parallel {
namespace {

class WavefrontRun {
public:
    WavefrontRun(const Wavefront& grid, FunctionRef<void(const Tile&)> body)
        : grid_(&grid), body_(body), arrivals_(grid.tiles_down() * grid.tiles_across()) {}

    void run() {
        tasks_.run_and_wait([this] { descend(0, 0); });
    }

private:
    /// Works down a column while it can, and leaves the tiles to the right to any thread.
    void descend(std::size_t down, std::size_t across) {
        do {
            body_(grid_->tile(down, across));
            if (becomes_ready(down, across + 1)) {
                tasks_.run([this, down, across] { descend(down, across + 1); });
            }
        } while (becomes_ready(++down, across));
    }

    bool becomes_ready(std::size_t down, std::size_t across) {
        if (down == grid_->tiles_down() || across == grid_->tiles_across()) {
            return false;
        }
        return down == 0 || across == 0 ||
               arrivals_[(across * grid_->tiles_down()) + down].fetch_add(1) == 1;
    }

    const Wavefront* grid_;
    FunctionRef<void(const Tile&)> body_;
    std::vector<std::atomic<std::uint8_t>> arrivals_;
    /// Isolated, so that a caller's cancelled task group cannot silently skip part of a table.
    tbb::task_group_context context_{tbb::task_group_context::isolated};
    tbb::task_group tasks_{context_};
};

}  // namespace

Wavefront::Wavefront(std::size_t rows, std::size_t columns, double seconds)
    : rows_(rows), columns_(columns) {
    constexpr double least_seconds_to_share = 1e-3;
    constexpr double seconds_per_tile = 30e-6;
    constexpr double most_tiles = 1 << 17;
    if (seconds < least_seconds_to_share || rows == 0 || columns == 0) {
        return;
    }
    // The critical path has down + across tiles, so a square grid is best.
    const auto tiles = static_cast<std::size_t>(std::min(seconds / seconds_per_tile, most_tiles));
    tiles_across_ = std::min(columns, static_cast<std::size_t>(std::sqrt(tiles)));
    tiles_down_ = std::min(rows, tiles / tiles_across_);
    tiles_across_ = std::min(columns, tiles / tiles_down_);
}

Tile Wavefront::tile(std::size_t down, std::size_t across) const {
    return {rows_ * down / tiles_down_, rows_ * (down + 1) / tiles_down_,
            columns_ * across / tiles_across_, columns_ * (across + 1) / tiles_across_};
}

void Wavefront::run(const Workers& workers, FunctionRef<void(const Tile&)> body) const {
    if (tiles_down_ == 1 || tiles_across_ == 1 || workers.concurrency() == 1) {
        // One thread also gains from tiles, whose rows' steps stay in its cache.
        for (std::size_t across = 0; across < tiles_across_; ++across) {
            for (std::size_t down = 0; down < tiles_down_; ++down) {
                body(tile(down, across));
            }
        }
        return;
    }
    if (StandIn* const stand_in = workers.stand_in()) {
        stand_in->for_grid(tiles_down_, tiles_across_,
                           [&](std::size_t down, std::size_t across) { body(tile(down, across)); });
        return;
    }
    workers.execute([&] { WavefrontRun(*this, body).run(); });
}

}  // namespace fairknap::parallel
