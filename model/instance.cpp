#include "model/instance.hpp"

#include <numeric>

namespace fairknap::model {

Cost cost_of(const Instance& instance, const ItemSet& set) {
    Cost cost = 0;
    for (const ItemIndex item : set) {
        cost += instance.costs[item];
    }
    return cost;
}

std::vector<Utility> item_totals(const Rows& rows, std::size_t item_count) {
    std::vector<Utility> totals(item_count);
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const Row row = rows[index];
        const Weight weight = rows.weights[index];
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            totals[row.item(entry)] += weight * row.utility(entry);
        }
    }
    return totals;
}

Rows transpose(const Rows& rows, std::size_t item_count) {
    Rows columns;
    columns.weights.assign(item_count, 1);
    columns.starts.assign(item_count + 1, 0);
    for (const ItemIndex item : rows.items) {
        ++columns.starts[item + 1];
    }
    std::partial_sum(columns.starts.begin(), columns.starts.end(), columns.starts.begin());
    columns.items.resize(rows.items.size());
    columns.utilities.resize(rows.utilities.size());

    std::vector<std::uint32_t> next(columns.starts.begin(), columns.starts.end() - 1);
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        for (std::size_t entry = rows.starts[row]; entry < rows.starts[row + 1]; ++entry) {
            const std::uint32_t target = next[rows.items[entry]]++;
            columns.items[target] = row;
            if (!rows.all_ones()) {
                columns.utilities[target] = rows.utilities[entry];
            }
        }
    }
    return columns;
}

}  // namespace fairknap::model
