#include "model/presolve.hpp"

#include "model/arithmetic.hpp"
#include "model/row_merger.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fairknap::model {
namespace {

constexpr ItemIndex dropped_item = std::numeric_limits<ItemIndex>::max();

std::shared_ptr<const Rows> renumber_rows(const Rows& rows, const std::vector<ItemIndex>& numbers,
                                          const std::function<bool()>& stopped) {
    constexpr std::size_t entries_between_polls = 50'000;
    std::size_t next_poll = entries_between_polls;
    auto kept = std::make_shared<Rows>();
    kept->items.reserve(rows.items.size());
    kept->utilities.reserve(rows.utilities.size());
    RowMerger merger(*kept);
    std::vector<ItemIndex> items;
    std::vector<Utility> utilities;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        if (rows.starts[index] >= next_poll) {
            if (stopped()) {
                return nullptr;
            }
            next_poll = rows.starts[index] + entries_between_polls;
        }
        const Row row = rows[index];
        items.clear();
        utilities.clear();
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            if (numbers[row.item(entry)] != dropped_item) {
                items.push_back(numbers[row.item(entry)]);
                if (!rows.all_ones()) {
                    utilities.push_back(row.utility(entry));
                }
            }
        }
        if (!items.empty()) {
            merger.add({.items = items, .utilities = utilities}, rows.weights[index]);
        }
    }
    return kept;
}

/// True only if the rows are distinct and not empty. Short rows are not worth the test, being
/// quick to copy.
bool surely_distinct(const Rows& rows) {
    constexpr std::size_t long_row = 32;
    if (rows.items.size() < long_row * rows.size()) {
        return false;
    }
    std::vector<std::uint64_t> checksums(rows.size());
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const Row row = rows[index];
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            checksums[index] +=
                mix_hash(1, row.item(entry) + 2) * static_cast<std::uint64_t>(row.utility(entry));
        }
    }
    // That of an empty row.
    checksums.push_back(0);
    std::ranges::sort(checksums);
    return std::ranges::adjacent_find(checksums) == checksums.end();
}

void shrink_costs(Instance& instance) {
    Cost divisor = 0;
    Cost total = 0;
    for (const Cost cost : instance.costs) {
        divisor = std::gcd(divisor, cost);
        total += cost;
    }
    divisor = std::max<Cost>(divisor, 1);
    instance.budget = std::min(instance.budget, total) / divisor;
    for (Cost& cost : instance.costs) {
        cost /= divisor;
    }
}

}  // namespace

ItemSet Presolved::restore(const ItemSet& set) const {
    ItemSet restored;
    restored.reserve(set.size());
    for (const ItemIndex item : set) {
        restored.push_back(original_items[item]);
    }
    return restored;
}

ItemSet Presolved::project(const ItemSet& original_set) const {
    ItemSet projected;
    for (const ItemIndex item : original_set) {
        const auto found = std::ranges::lower_bound(original_items, item);
        if (found != original_items.end() && *found == item) {
            projected.push_back(static_cast<ItemIndex>(found - original_items.begin()));
        }
    }
    return projected;
}

std::optional<Presolved> presolve(const Instance& instance, const std::function<bool()>& stopped) {
    Presolved result;
    result.instance.rule = instance.rule;
    result.instance.unit = instance.unit;
    result.instance.budget = instance.budget;

    std::vector<ItemIndex> numbers(instance.item_count(), dropped_item);
    for (const ItemIndex liked : instance.rows().items) {
        numbers[liked] = 0;
    }
    for (ItemIndex item = 0; item < instance.item_count(); ++item) {
        if (numbers[item] == dropped_item || !instance.affordable(item)) {
            numbers[item] = dropped_item;
            continue;
        }
        numbers[item] = static_cast<ItemIndex>(result.original_items.size());
        result.original_items.push_back(item);
        result.instance.costs.push_back(instance.costs[item]);
    }
    shrink_costs(result.instance);
    const bool unchanged =
        result.original_items.size() == instance.item_count() && surely_distinct(instance.rows());
    result.instance.shared_rows =
        unchanged ? instance.shared_rows : renumber_rows(instance.rows(), numbers, stopped);
    return result.instance.shared_rows ? std::optional(std::move(result)) : std::nullopt;
}

}  // namespace fairknap::model
