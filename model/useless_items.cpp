#include "model/useless_items.hpp"

#include <algorithm>

namespace fairknap::model {
namespace {

enum class Role : std::uint8_t { absent, doubtful, needed };

/// Under the additive rules an item is needed as soon as anyone likes it.
void mark_liked_items(const Rows& rows, std::vector<Role>& roles) {
    auto doubtful = std::ranges::count(roles, Role::doubtful);
    for (auto entry = rows.items.begin(); doubtful > 0 && entry != rows.items.end(); ++entry) {
        if (roles[*entry] == Role::doubtful) {
            roles[*entry] = Role::needed;
            --doubtful;
        }
    }
}

/// The chosen items that give a row its best utility.
void find_best_items(const Row& row, const std::vector<Role>& roles, std::vector<ItemIndex>& best) {
    best.clear();
    Utility highest = 0;
    for (std::size_t entry = 0; entry < row.size(); ++entry) {
        if (roles[row.item(entry)] != Role::absent && row.utility(entry) >= highest) {
            if (row.utility(entry) > highest) {
                highest = row.utility(entry);
                best.clear();
            }
            best.push_back(row.item(entry));
        }
    }
}

/// Marks the items that are someone's only best. Returns the rows that only doubtful items serve.
Rows mark_sole_servers(const Rows& rows, std::vector<Role>& roles) {
    auto doubtful = std::ranges::count(roles, Role::doubtful);
    const auto is_doubtful = [&](ItemIndex item) { return roles[item] == Role::doubtful; };
    Rows shared;
    std::vector<ItemIndex> best;
    for (std::size_t row = 0; doubtful > 0 && row < rows.size(); ++row) {
        find_best_items(rows[row], roles, best);
        if (best.empty() || !std::ranges::all_of(best, is_doubtful)) {
            continue;
        }
        if (best.size() == 1) {
            roles[best.front()] = Role::needed;
            --doubtful;
        } else {
            shared.items.insert(shared.items.end(), best.begin(), best.end());
            shared.starts.push_back(static_cast<std::uint32_t>(shared.items.size()));
            shared.weights.push_back(1);
        }
    }
    return shared;
}

/// Drops doubtful items, dearest first, while every row keeps one of its best.
void mark_serving_items(const Instance& instance, std::vector<Role>& roles) {
    const Rows shared = mark_sole_servers(instance.rows(), roles);
    ItemSet doubtful;
    for (ItemIndex item = 0; item < roles.size(); ++item) {
        if (roles[item] == Role::doubtful) {
            doubtful.push_back(item);
        }
    }
    if (doubtful.empty()) {
        return;
    }
    std::ranges::sort(doubtful, std::greater{},
                      [&](ItemIndex item) { return std::pair(instance.costs[item], item); });
    const Rows served = transpose(shared, roles.size());
    std::vector<std::size_t> dropped(shared.size());
    for (const ItemIndex item : doubtful) {
        const auto rows = served[item].items();
        if (std::ranges::any_of(
                rows, [&](std::size_t row) { return dropped[row] + 1 == shared[row].size(); })) {
            roles[item] = Role::needed;
            continue;
        }
        for (const std::size_t row : rows) {
            ++dropped[row];
        }
    }
}

}  // namespace

ItemSet without_useless_items(const Instance& instance, const ItemSet& set, const ItemSet& kept) {
    std::vector<Role> roles(instance.item_count(), Role::absent);
    for (const ItemIndex item : set) {
        roles[item] = Role::doubtful;
    }
    for (const ItemIndex item : kept) {
        roles[item] = Role::needed;
    }
    if (instance.rule == Rule::diverse) {
        mark_serving_items(instance, roles);
    } else {
        mark_liked_items(instance.rows(), roles);
    }
    ItemSet needed;
    for (ItemIndex item = 0; item < roles.size(); ++item) {
        if (roles[item] == Role::needed) {
            needed.push_back(item);
        }
    }
    return needed;
}

}  // namespace fairknap::model
