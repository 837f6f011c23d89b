#pragma once

#include <fairknap/election.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace fairknap::io {

/// A hash table from ids to numbers, for the readers' inner loops. An id of up to seven bytes is
/// its own key, so finding it takes one multiplication and compares no strings.
class IdTable {
public:
    static constexpr std::uint32_t absent = UINT32_MAX;

    [[nodiscard]] std::uint32_t find(std::string_view id) const {
        return slots_[slot_of(key_of(id), id)].number;
    }
    /// Gives a new id this number. Returns the number that the id then has.
    std::uint32_t insert(std::string_view id, std::uint32_t number);

    /// Keys of short ids can be built byte by byte while a list is scanned.
    static constexpr std::size_t longest_short_id = 7;
    static constexpr std::uint64_t empty_key = 1;
    [[nodiscard]] static std::uint64_t extend(std::uint64_t key, char byte) {
        return (key << 8U) | static_cast<unsigned char>(byte);
    }
    [[nodiscard]] std::uint32_t find_short(std::uint64_t key) const {
        std::size_t at = home_of(key);
        while (slots_[at].key != key && slots_[at].key != 0) {
            at = (at + 1) & (slots_.size() - 1);
        }
        return slots_[at].number;
    }

private:
    struct Slot {
        std::uint64_t key = 0;
        std::uint32_t number = absent;
        /// For a long id, its position in `long_ids_`.
        std::uint32_t spelling = 0;
    };

    [[nodiscard]] static std::uint64_t key_of(std::string_view id);
    [[nodiscard]] std::size_t home_of(std::uint64_t key) const {
        return (key * 0x9e3779b97f4a7c15U) >> shift_;
    }
    [[nodiscard]] std::size_t slot_of(std::uint64_t key, std::string_view id) const;
    void grow();

    std::vector<Slot> slots_ = std::vector<Slot>(1024);
    unsigned shift_ = 54;
    std::size_t size_ = 0;
    std::vector<std::string> long_ids_;
};

/// Finds the item that a ballot names. A spelling that is no id still matches if exactly one id
/// has the same `loose_spelling`.
class ItemFinder {
public:
    void add(std::string_view id, ItemIndex item);
    /// `IdTable::absent` if there is no such item.
    [[nodiscard]] ItemIndex find(std::string_view spelling);
    /// The same for text that is not a cell, and so has no guard.
    [[nodiscard]] ItemIndex find_unguarded(std::string_view id);
    /// A quick try for a spelling whose short key is at hand. If it fails, `find` decides.
    [[nodiscard]] ItemIndex find_quickly(std::string_view spelling, std::uint64_t key) const {
        return spelling.size() <= IdTable::longest_short_id && !apostrophes_
                   ? exact_.find_short(key)
                   : IdTable::absent;
    }

private:
    IdTable exact_;
    /// Whether an id could be mistaken for another with a guard.
    bool apostrophes_ = false;
    /// The items are put into `loose_` only once a spelling is not found.
    std::vector<std::pair<std::string, ItemIndex>> waiting_;
    IdTable loose_;
    IdTable clashes_;
};

/// Turns ids like "3.0" back into "3", if all ids are whole numbers and stay distinct, and drops
/// the apostrophes that guard cells.
void restore_ids(std::vector<Item>& items);

}  // namespace fairknap::io
