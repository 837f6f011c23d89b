#pragma once

#include "model/rows.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace fairknap::model {

/// A row that is not stored yet. `utilities` and `ranks` are empty or beside `items`.
struct RowView {
    std::span<const ItemIndex> items{};
    std::span<const Utility> utilities{};
    std::span<const std::uint32_t> ranks{};
};

/// Appends rows to a matrix, adding the weight to an equal row instead where there is one.
class RowMerger {
public:
    /// Both must start empty. `ranks` is needed only if the rows have ranks.
    explicit RowMerger(Rows& rows, std::vector<std::uint32_t>* ranks = nullptr)
        : rows_(&rows), ranks_(ranks), slots_(initial_slots) {}

    /// Returns whether the row was new.
    bool add(const RowView& row, Weight weight);

    /// To be called after the stored utilities were changed.
    void rehash();

private:
    static constexpr std::size_t initial_slots = 256;

    struct Slot {
        std::uint32_t hash = 0;
        /// The row's index plus one, and 0 in an empty slot.
        std::uint32_t row = 0;
    };

    [[nodiscard]] RowView stored(std::size_t row) const;
    void place(Slot slot);
    void grow();

    Rows* rows_;
    std::vector<std::uint32_t>* ranks_;
    std::vector<Slot> slots_;
};

}  // namespace fairknap::model
