#pragma once

#include <fairknap/election.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace fairknap::model {

/// Sorts the distinct items of one ballot after another. Up to 4,096 items, it sets their bits and
/// reads them back, with no branch to mispredict.
class ItemSorter {
public:
    /// Every item is under `item_count`.
    void sort(std::span<const ItemIndex> items, std::size_t item_count,
              std::vector<ItemIndex>& sorted) {
        sorted.resize(items.size());
        if (item_count > word_bits * word_bits) {
            std::ranges::copy(items, sorted.begin());
            if (!std::ranges::is_sorted(sorted)) {
                std::ranges::sort(sorted);
            }
            return;
        }
        std::uint64_t used_words = 0;
        for (const ItemIndex item : items) {
            words_[item / word_bits] |= std::uint64_t{1} << (item % word_bits);
            used_words |= std::uint64_t{1} << (item / word_bits);
        }
        for (ItemIndex& item : sorted) {
            const std::size_t place = std::countr_zero(used_words);
            std::uint64_t& word = words_[place];
            item = static_cast<ItemIndex>((place * word_bits) + std::countr_zero(word));
            word &= word - 1;
            used_words &= used_words - static_cast<std::uint64_t>(word == 0);
        }
    }

private:
    static constexpr std::size_t word_bits = 64;
    /// All zero between calls.
    std::array<std::uint64_t, word_bits> words_{};
};

}  // namespace fairknap::model
