#include "parallel/knapsack_sweep.hpp"

#include <algorithm>
#include <memory>

namespace fairknap::parallel {
namespace knapsack_sweep {
namespace {

// Sizes in bytes. They affect speed alone.
constexpr std::size_t first_level_tile = 24U << 10U;
constexpr std::size_t second_level_tile = 512U << 10U;
constexpr std::size_t narrowest_strip = 2U << 10U;
constexpr std::size_t widest_strip = 128U << 10U;
constexpr std::size_t worth_a_task = 128U << 10U;
constexpr std::size_t between_polls = 4U << 20U;

constexpr std::size_t divide_up(std::size_t total, std::size_t part) {
    return (total + part - 1) / part;
}

/// Updates that are applied together, and the tiles that they cover.
struct Group {
    std::span<const RowUpdate> updates{};
    /// The sum of the shifts.
    std::size_t reach = 0;
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t tile = 0;
};

template <class Cell>
class Sweep {
public:
    Sweep(Cell* row, const kernels::KnapsackRow<Cell>& kernel, const Workers& workers,
          FunctionRef<void()> poll, std::size_t sweeps_at_once)
        : row_(row),
          kernel_(kernel),
          workers_(&workers),
          poll_(poll),
          sweeps_at_once_(sweeps_at_once) {}

    void run(std::span<const RowUpdate> updates) {
        for (const RowUpdate& update : updates) {
            row_length_ = std::max(row_length_, update.end);
        }
        while (!updates.empty()) {
            const RowUpdate& update = updates.front();
            std::size_t applied = 1;
            const Group group = bytes_of(update) > 2 * first_level_tile ? gather(updates) : Group{};
            if (!group.updates.empty()) {
                apply_in_tiles(group);
                applied = group.updates.size();
            } else if (bytes_of(update) < 2 * worth_a_task) {
                apply_whole(update);
            } else {
                apply_in_strips(update);
            }
            updates = updates.subspan(applied);
        }
    }

private:
    static std::size_t bytes_of(const RowUpdate& update) {
        return (update.end - update.first) * sizeof(Cell);
    }

    /// The number of parts that keeps every thread busy to the end.
    std::size_t wanted_parts() {
        if (parts_ == 0) {
            const std::size_t threads = workers_->concurrency();
            parts_ = threads == 1 ? 1 : divide_up(2 * threads, sweeps_at_once_);
        }
        return parts_;
    }

    void relax(Cell* target, const Cell* source, std::size_t count, const RowUpdate& update) const {
        kernel_.relax(target, source, count, static_cast<Cell>(update.gain));
    }

    void apply_whole(const RowUpdate& update) {
        relax(row_ + update.first, row_ + update.first - update.shift, update.end - update.first,
              update);
        unpolled_ += bytes_of(update);
        if (unpolled_ >= between_polls) {
            unpolled_ = 0;
            poll_();
        }
    }

    Group gather(std::span<const RowUpdate> updates) {
        constexpr std::size_t longest_group = 256;
        const RowUpdate& lead = updates.front();
        const bool tiny_shift = 32 * lead.shift * sizeof(Cell) <= first_level_tile;
        const std::size_t tile_bytes = std::clamp(tiny_shift ? 0 : bytes_of(lead) / wanted_parts(),
                                                  first_level_tile, second_level_tile);
        Group group{.first = lead.first, .end = lead.end, .tile = tile_bytes / sizeof(Cell)};
        for (const RowUpdate& update : updates.first(std::min(updates.size(), longest_group))) {
            if (4 * (group.reach + update.shift) > group.tile) {
                break;
            }
            group.updates = updates.first(group.updates.size() + 1);
            group.reach += update.shift;
            group.first = std::min(group.first, update.first);
            group.end = std::max(group.end, update.end);
        }
        return group;
    }

    void apply_in_tiles(const Group& group) {
        const std::size_t tiles = divide_up(group.end - group.first, group.tile);
        if (!halos_) {
            // Enough for any group, which reaches a quarter of its tile at most. Left untouched for
            // the tasks.
            halos_ = std::make_unique_for_overwrite<Cell[]>(
                (row_length_ + (second_level_tile / sizeof(Cell))) / 4);
        }
        const auto start_of = [&](std::size_t tile) { return group.first + (tile * group.tile); };
        const auto halo_end = [&](std::size_t tile) {
            return halos_.get() + ((tile + 1) * group.reach);
        };
        const std::size_t batch = divide_up(worth_a_task, group.reach * sizeof(Cell));
        workers_->for_each(divide_up(tiles, batch), [&](std::size_t task) {
            for (std::size_t tile = task * batch; tile < std::min(tiles, (task + 1) * batch);
                 ++tile) {
                const std::size_t count = std::min(group.reach, start_of(tile));
                std::copy_n(row_ + start_of(tile) - count, count, halo_end(tile) - count);
            }
        });
        workers_->for_each(tiles, [&](std::size_t tile) {
            poll_();
            apply_to_tile(group, start_of(tile), halo_end(tile));
        });
    }

    /// Cells below `start` are read and written in the copy that ends at `halo_end`.
    void apply_to_tile(const Group& group, std::size_t start, Cell* halo_end) const {
        const auto cell = [&](std::size_t index) {
            return index >= start ? row_ + index : halo_end - (start - index);
        };
        const std::size_t tile_end = start + group.tile;
        std::size_t reach = group.reach;
        for (const RowUpdate& update : group.updates) {
            reach -= update.shift;
            std::size_t end = std::min(update.end, tile_end);
            for (const std::size_t border :
                 {start + update.shift, start, start - std::min(reach, start)}) {
                const std::size_t first = std::max(border, update.first);
                if (first < end) {
                    relax(cell(first), cell(first - update.shift), end - first, update);
                    end = first;
                }
            }
        }
    }

    void apply_in_strips(const RowUpdate& update) {
        const std::size_t length = update.end - update.first;
        const std::size_t columns = std::min(update.shift, length);
        const std::size_t parts = std::min(wanted_parts(), bytes_of(update) / worth_a_task);
        const std::size_t width = std::clamp(
            divide_up(columns, parts), narrowest_strip / sizeof(Cell), widest_strip / sizeof(Cell));
        workers_->for_each(divide_up(columns, width), [&](std::size_t strip) {
            const std::size_t offset = strip * width;
            const std::size_t own_width = std::min(width, columns - offset);
            std::size_t unpolled = between_polls;
            for (std::size_t piece = divide_up(length - offset, update.shift); piece-- > 0;) {
                if (unpolled >= between_polls) {
                    unpolled = 0;
                    poll_();
                }
                const std::size_t first = update.first + offset + (piece * update.shift);
                relax(row_ + first, row_ + first - update.shift,
                      std::min(own_width, update.end - first), update);
                unpolled += own_width * sizeof(Cell);
            }
        });
    }

    Cell* row_;
    kernels::KnapsackRow<Cell> kernel_;
    const Workers* workers_;
    FunctionRef<void()> poll_;
    std::size_t sweeps_at_once_;
    std::size_t row_length_ = 0;
    std::unique_ptr<Cell[]> halos_;
    std::size_t parts_ = 0;
    std::size_t unpolled_ = 0;
};

}  // namespace
}  // namespace knapsack_sweep

template <class Cell>
void sweep_row(Cell* row, std::span<const RowUpdate> updates,
               const kernels::KnapsackRow<Cell>& kernel, const Workers& workers,
               FunctionRef<void()> poll, std::size_t sweeps_at_once) {
    knapsack_sweep::Sweep<Cell>(row, kernel, workers, poll, sweeps_at_once).run(updates);
}

template void sweep_row(std::int16_t*, std::span<const RowUpdate>,
                        const kernels::KnapsackRow<std::int16_t>&, const Workers&,
                        FunctionRef<void()>, std::size_t);
template void sweep_row(std::int32_t*, std::span<const RowUpdate>,
                        const kernels::KnapsackRow<std::int32_t>&, const Workers&,
                        FunctionRef<void()>, std::size_t);
template void sweep_row(std::int64_t*, std::span<const RowUpdate>,
                        const kernels::KnapsackRow<std::int64_t>&, const Workers&,
                        FunctionRef<void()>, std::size_t);

}  // namespace fairknap::parallel
