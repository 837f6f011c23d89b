#include "model/row_merger.hpp"

#include "model/arithmetic.hpp"

#include <algorithm>
#include <utility>

namespace fairknap::model {
namespace {

std::uint32_t hash_of_row(const RowView& row) {
    std::uint64_t hash = row.items.size() << 32U;
    for (std::size_t entry = 0; entry < row.items.size(); ++entry) {
        std::uint64_t word = row.items[entry];
        if (!row.ranks.empty()) {
            word |= std::uint64_t{row.ranks[entry]} << 32U;
        }
        hash = mix_hash(hash, word);
        if (!row.utilities.empty()) {
            hash = mix_hash(hash, static_cast<std::uint64_t>(row.utilities[entry]));
        }
    }
    return static_cast<std::uint32_t>(hash);
}

/// Rows are short, and a call of `memcmp` would cost more than this loop.
bool rows_equal(const RowView& left, const RowView& right) {
    const auto same = [](auto one, auto other) {
        return std::ranges::equal(one, other, [](auto a, auto b) { return a == b; });
    };
    return same(left.items, right.items) && same(left.utilities, right.utilities) &&
           same(left.ranks, right.ranks);
}

}  // namespace

bool RowMerger::add(const RowView& row, Weight weight) {
    const std::uint32_t hash = hash_of_row(row);
    const std::size_t mask = slots_.size() - 1;
    std::size_t position = hash & mask;
    for (; slots_[position].row != 0; position = (position + 1) & mask) {
        const Slot slot = slots_[position];
        if (slot.hash == hash && rows_equal(stored(slot.row - 1), row)) {
            rows_->weights[slot.row - 1] += weight;
            return false;
        }
    }
    rows_->items.insert(rows_->items.end(), row.items.begin(), row.items.end());
    rows_->utilities.insert(rows_->utilities.end(), row.utilities.begin(), row.utilities.end());
    if (ranks_ != nullptr) {
        ranks_->insert(ranks_->end(), row.ranks.begin(), row.ranks.end());
    }
    rows_->starts.push_back(static_cast<std::uint32_t>(rows_->items.size()));
    rows_->weights.push_back(weight);
    slots_[position] = {hash, static_cast<std::uint32_t>(rows_->size())};
    if (2 * rows_->size() > slots_.size()) {
        grow();
    }
    return true;
}

void RowMerger::rehash() {
    std::ranges::fill(slots_, Slot{});
    for (std::uint32_t row = 0; row < rows_->size(); ++row) {
        place({hash_of_row(stored(row)), row + 1});
    }
}

RowView RowMerger::stored(std::size_t row) const {
    const std::size_t start = rows_->starts[row];
    RowView view{.items = (*rows_)[row].items()};
    if (!rows_->utilities.empty()) {
        view.utilities = std::span(rows_->utilities).subspan(start, view.items.size());
    }
    if (ranks_ != nullptr && !ranks_->empty()) {
        view.ranks = std::span(*ranks_).subspan(start, view.items.size());
    }
    return view;
}

void RowMerger::place(Slot slot) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t position = slot.hash & mask;
    while (slots_[position].row != 0) {
        position = (position + 1) & mask;
    }
    slots_[position] = slot;
}

void RowMerger::grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.row != 0) {
            place(slot);
        }
    }
}

}  // namespace fairknap::model
