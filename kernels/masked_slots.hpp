#pragma once

// The two sweeps over a block's slots, for the shapes without values. For row_pass.simd.cpp alone.
// Both take all 16 lanes at once, so that a slot is decoded once whatever the width of a register.

#include "kernels/float_lanes.hpp"

namespace fairknap::kernels::FAIRKNAP_SIMD_SET::floats {

/// A number for each row of a block.
struct BlockFloats {
    static constexpr std::size_t count = block_lanes / width;
    Floats registers[count];  // NOLINT(*-avoid-c-arrays): std::array is shared code.

    /// Calls `visit(register, its first lane)`.
    template <class Visit>
    void for_each(Visit visit) {
#pragma GCC unroll 4
        for (std::size_t index = 0; index < count; ++index) {
            visit(registers[index], index * width);
        }
    }
};

/// Each row's sum of `x`. Two sums take turns, to halve the wait for additions.
inline void sum_block(const RowBlocks& rows, std::size_t block, const float* x, float* totals) {
    BlockFloats even;
    even.for_each([](Floats& sum, std::size_t /*lane*/) { sum = Floats(0.0F); });
    BlockFloats odd = even;
    const auto add_slot = [&](BlockFloats& sums, std::size_t slot) {
        const unsigned mask = rows.slot_masks[slot];
        const Floats share(x[rows.slot_columns[slot]]);
        sums.for_each(
            [&](Floats& sum, std::size_t lane) { sum = add_where(mask >> lane, sum, share); });
    };
    const std::size_t end = rows.slot_starts[block + 1];
    for (std::size_t slot = rows.slot_starts[block]; slot < end; slot += 2) {
        add_slot(even, slot);
        add_slot(odd, slot + 1);
    }
    even.for_each([&](Floats sum, std::size_t lane) {
        store(totals + lane, sum + odd.registers[lane / width]);
    });
}

/// Adds each row's amount, which is not negative, to all its columns.
inline void spread_block(const RowBlocks& rows, std::size_t block, const float* row_amounts,
                         float* lane_sums) {
    BlockFloats amounts;
    Floats most(0.0F);
    amounts.for_each([&](Floats& amount, std::size_t lane) {
        amount = load(row_amounts + lane);
        most = max(most, amount);
    });
    if (!any(most > Floats(0.0F))) {
        return;
    }
    const auto add_slot = [&](std::size_t slot) {
        const unsigned mask = rows.slot_masks[slot];
        float* const sums = lane_sums + (rows.slot_columns[slot] * block_lanes);
        amounts.for_each([&](Floats amount, std::size_t lane) {
            store(sums + lane, add_where(mask >> lane, load(sums + lane), amount));
        });
    };
    const std::size_t end = rows.slot_starts[block + 1];
    for (std::size_t slot = rows.slot_starts[block]; slot < end; slot += 2) {
        add_slot(slot);
        add_slot(slot + 1);
    }
}

}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET::floats
