#include "solvers/search/row_reducer.hpp"

#include "model/arithmetic.hpp"
#include "model/row_sums.hpp"

#include <bit>

namespace fairknap::solvers::search {

void RowReducer::reduce(const Subproblem& parent, const Fixings& fixings, Subproblem& child) {
    parent_ = &parent;
    child_ = &child;
    row_count_ = 0;
    tally_items(fixings);
    const bool valued = kernels::has_values(objective_->shape());
    if (valued) {
        make_room(parent.row_count(), parent.items.size(), true);
        model::for_each_row_sum(
            parent.starts, [&](std::uint32_t entry) { return tallies_[parent.items[entry]]; },
            [&](std::size_t row, Tally tally) { reduce_valued_row(row, tally); });
    } else {
        reduce_unit_rows();
    }
    child.resize_rows(row_count_, child.starts[row_count_], valued);
}

void RowReducer::make_room(std::size_t rows, std::size_t entries, bool valued) {
    // On the way down, this holds each time about an eighth of the items has gone.
    const int dropped_bits =
        std::max(static_cast<int>(std::bit_width(parent_->item_count())) - 3, 0);
    merges_ = (keys_are_masks_ && !valued) ||
              parent_->item_count() >> dropped_bits != child_->item_count() >> dropped_bits;
    child_->resize_rows(rows, entries, valued);
    keys_.resize(rows);
    table_.assign(merges_ ? std::bit_ceil((2 * rows) + 1) : 1, 0);
}

void RowReducer::tally_items(const Fixings& fixings) {
    constexpr std::size_t mask_bits = 64;
    keys_are_masks_ = child_->item_count() <= mask_bits;
    tallies_.assign(fixings.size(), {});
    numbers_.resize(fixings.size());
    std::uint32_t number = 0;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        numbers_[item] = number;
        if (fixings[item] == Fix::in) {
            tallies_[item].counts = std::uint64_t{1} << 32U;
        } else if (fixings[item] == Fix::free) {
            tallies_[item] = {1, keys_are_masks_
                                     ? std::uint64_t{1} << number
                                     : model::mix_hash(model::mix_hash(1, item + 2), 0)};
            ++number;
        }
    }
}

/// First sorts out the rows that are finished, without a branch, since most are.
void RowReducer::reduce_unit_rows() {
    const Subproblem& parent = *parent_;
    const std::uint32_t most_taken = objective_->takes_best() ? 1 : UINT32_MAX;
    survivors_.resize(parent.row_count() + 1);
    std::size_t count = 0;
    std::size_t entries = 0;
    double gained = 0;
    model::for_each_row_sum(
        parent.starts,
        [tallies = tallies_.data(), items = parent.items.data()](std::uint32_t entry) {
            return tallies[items[entry]];
        },
        [&](std::size_t row, Tally tally) {
            gained += static_cast<double>(parent.weights[row]) *
                      objective_->gain(parent.bases[row], std::min(tally.taken(), most_taken));
            const std::uint32_t free = tally.taken() < most_taken ? tally.free() : 0;
            survivors_[count] = {static_cast<std::uint32_t>(row), tally};
            count += free > 0 ? 1 : 0;
            entries += free;
        });
    child_->constant += gained;

    // `write_items` needs room for one entry that it then takes back.
    make_room(count, entries + 1, false);
    for (const Survivor& survivor : std::span(survivors_).first(count)) {
        reduce_unit_row(survivor);
    }
}

void RowReducer::reduce_unit_row(const Survivor& survivor) {
    const auto [row, tally] = survivor;
    const NewRow reduced{tally.key, parent_->weights[row], parent_->bases[row] + tally.taken(),
                         parent_->duals[row]};
    const std::uint32_t end = keys_are_masks_ ? 0 : write_items(row);
    if (tally.free() == 1) {
        const std::uint32_t item =
            keys_are_masks_ ? std::countr_zero(tally.key) : child_->items[end - 1];
        child_->linear[item] +=
            static_cast<double>(reduced.weight) * objective_->gain(reduced.base, 1);
    } else if (merge_or_book(reduced, [&](std::uint32_t other) {
                   return keys_are_masks_ || equals_written(other, end);
               })) {
        std::uint32_t entry = child_->starts[row_count_];
        child_->starts[++row_count_] = entry + tally.free();
        for (std::uint64_t mask = keys_are_masks_ ? tally.key : 0; mask != 0; mask &= mask - 1) {
            child_->items[entry++] = std::countr_zero(mask);
        }
    }
}

void RowReducer::reduce_valued_row(std::size_t row, Tally tally) {
    const Subproblem& parent = *parent_;
    const bool takes_best = objective_->takes_best();
    NewRow reduced{0, parent.weights[row], parent.bases[row], parent.duals[row]};
    Utility taken = 0;
    if (tally.taken() > 0) {
        for (std::uint32_t entry = parent.starts[row]; entry < parent.starts[row + 1]; ++entry) {
            const Utility utility = tallies_[parent.items[entry]].taken() * parent.utilities[entry];
            taken = takes_best ? std::max(taken, utility) : taken + utility;
        }
        child_->constant +=
            static_cast<double>(reduced.weight) * objective_->gain(reduced.base, taken);
        if (!takes_best) {
            reduced.base += taken;
            reduced.dual = reduced.dual < 0
                               ? reduced.dual
                               : std::max(reduced.dual - static_cast<float>(taken), 0.0F);
        }
    }
    const std::uint32_t start = child_->starts[row_count_];
    const std::uint32_t end =
        tally.free() == 0 ? start : write_entries(row, takes_best ? taken : 0);
    if (end == start + 1) {
        child_->linear[child_->items[start]] +=
            static_cast<double>(reduced.weight) *
            objective_->gain(reduced.base, child_->utilities[start]);
    } else if (end > start) {
        for (std::uint32_t entry = start; merges_ && entry < end; ++entry) {
            reduced.key += model::mix_hash(std::uint64_t{child_->items[entry]} << 40U,
                                           static_cast<std::uint64_t>(child_->utilities[entry]));
        }
        if (merge_or_book(reduced,
                          [&](std::uint32_t other) { return equals_written(other, end); })) {
            child_->starts[++row_count_] = end;
        }
    }
}

// Both write every entry and advance past the free ones, which leaves no branch to mispredict.

std::uint32_t RowReducer::write_items(std::size_t row) {
    std::uint32_t end = child_->starts[row_count_];
    for (const std::uint32_t item : parent_->row(row)) {
        child_->items[end] = numbers_[item];
        end += tallies_[item].free();
    }
    return end;
}

std::uint32_t RowReducer::write_entries(std::size_t row, Utility discount) {
    std::uint32_t end = child_->starts[row_count_];
    const std::uint32_t parent_end = parent_->starts[row + 1];
    for (std::uint32_t entry = parent_->starts[row]; entry < parent_end; ++entry) {
        const std::uint32_t item = parent_->items[entry];
        const Utility utility = parent_->utilities[entry] - discount;
        child_->items[end] = numbers_[item];
        child_->utilities[end] = utility;
        end += utility > 0 ? tallies_[item].free() : 0;
    }
    return end;
}

bool RowReducer::equals_written(std::uint32_t row, std::uint32_t end) const {
    const Subproblem& child = *child_;
    const auto equal_in = [&](const auto& values) {
        return std::equal(values.begin() + child.starts[row],
                          values.begin() + child.starts[row + 1],
                          values.begin() + child.starts[row_count_], values.begin() + end);
    };
    return equal_in(child.items) && (child.utilities.empty() || equal_in(child.utilities));
}

template <class Confirm>
bool RowReducer::merge_or_book(const NewRow& row, Confirm confirm) {
    Subproblem& child = *child_;
    const std::size_t mask = table_.size() - 1;
    std::size_t place =
        model::mix_hash(model::mix_hash(0, row.key), static_cast<std::uint64_t>(row.base)) & mask;
    for (; table_[place] != 0; place = (place + 1) & mask) {
        const std::uint32_t other = table_[place] - 1;
        if (keys_[other] == row.key && child.bases[other] == row.base && confirm(other)) {
            child.weights[other] += row.weight;
            child.duals[other] += (row.dual - child.duals[other]) * static_cast<float>(row.weight) /
                                  static_cast<float>(child.weights[other]);
            return false;
        }
    }
    table_[place] = merges_ ? row_count_ + 1 : 0;
    keys_[row_count_] = row.key;
    child.weights[row_count_] = row.weight;
    child.bases[row_count_] = row.base;
    child.duals[row_count_] = row.dual;
    return true;
}

}  // namespace fairknap::solvers::search
