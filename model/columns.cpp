#include "model/columns.hpp"

#include "model/passes/buckets.hpp"

namespace fairknap::model {

void add_item_totals(const Rows& rows, Stretch stretch, std::span<Utility> totals) {
    for (std::size_t index = stretch.first; index < stretch.end; ++index) {
        const Row row = rows[index];
        const Weight weight = rows.weights[index];
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            totals[row.item(entry)] += weight * row.utility(entry);
        }
    }
}

std::vector<Utility> item_totals(const Rows& rows, std::size_t item_count, const Tasks& tasks) {
    return sums_by_item<Utility>(tasks, rows.starts, item_count,
                                 [&](Stretch stretch, std::span<Utility> totals) {
                                     add_item_totals(rows, stretch, totals);
                                 });
}

ItemSet unliked_items(const Rows& rows, ItemSet candidates, std::size_t item_count,
                      const Tasks& tasks) {
    const auto unseen_in = [&](Stretch stretch) {
        std::vector<std::uint8_t> unseen(item_count);
        for (const ItemIndex item : candidates) {
            unseen[item] = 1;
        }
        std::size_t left = candidates.size();
        const std::span<const ItemIndex> items = rows.items_of(stretch.first, stretch.end);
        for (auto item = items.begin(); left > 0 && item != items.end(); ++item) {
            left -= std::exchange(unseen[*item], 0);
        }
        return unseen;
    };
    Stretches(tasks, rows.starts, grains_for(item_count))
        .map_until(unseen_in, [&](const std::vector<std::uint8_t>& unseen) {
            std::erase_if(candidates, [&](ItemIndex item) { return unseen[item] == 0; });
            return candidates.empty();
        });
    return candidates;
}

Rows transpose(const Rows& rows, std::size_t item_count, const Tasks& tasks) {
    // Longer stretches write more of each column at a time.
    const Stretches stretches(tasks, rows.starts, 3 + grains_for(item_count));
    Buckets buckets(
        tasks, stretches.count(), item_count, [&](std::size_t part, std::uint32_t* sizes) {
            for (const ItemIndex item : rows.items_of(stretches[part].first, stretches[part].end)) {
                ++sizes[item];
            }
        });
    Rows columns{.starts = buckets.starts(),
                 .items = touched_buffer<ItemIndex>(rows.items.size(), tasks),
                 .utilities = touched_buffer<Utility>(rows.utilities.size(), tasks),
                 .weights = Buffer<Weight>(item_count, 1)};
    buckets.fill([&](std::size_t part, std::uint32_t* next) {
        const Stretch stretch = stretches[part];
        for (std::size_t index = stretch.first; index < stretch.end; ++index) {
            const Row row = rows[index];
            for (std::size_t entry = 0; entry < row.size(); ++entry) {
                const std::uint32_t place = next[row.item(entry)]++;
                columns.items[place] = static_cast<ItemIndex>(index);
                if (!rows.all_ones()) {
                    columns.utilities[place] = row.utility(entry);
                }
            }
        }
    });
    return columns;
}

}  // namespace fairknap::model
