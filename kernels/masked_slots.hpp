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

/// The masks of an even slot and the next.
class MaskPair {
public:
    explicit MaskPair(const std::uint16_t* masks) : even_(masks[0]), odd_(masks[1]) {}

    /// `sum`, plus `value` in the slot's lanes from `lane` on whose bit is set.
    [[nodiscard]] Floats add_where(bool odd, std::size_t lane, Floats sum, Floats value) const {
#if defined(__AVX512F__)
        const auto bits = static_cast<__mmask16>((odd ? odd_ : even_) >> lane);
        return add_if(Floats::batch_bool_type(bits), sum, value);
#elif defined(FAIRKNAP_SIMD_ARCH)
        // One broadcast serves both slots. xsimd's casts of masks differ between its releases.
        const Words bits = lane_bits(std::make_index_sequence<width>{}) << (lane + (odd ? 16 : 0));
        return sum +
               Floats(((even_ | (odd_ << 16U)) & bits) == bits ? value.data : Floats(0.0F).data);
#else
        return sum + (value * static_cast<float>(((odd ? odd_ : even_) >> lane) & 1U));
#endif
    }

private:
    using Words [[gnu::vector_size(sizeof(Floats))]] = std::uint32_t;

    template <std::size_t... Lane>
    static Words lane_bits(std::index_sequence<Lane...> /*lanes*/) {
        return Words{(1U << Lane)...};
    }

    std::uint32_t even_;
    std::uint32_t odd_;
};

/// Each row's sum of `x`. Two sums take turns, to halve the wait for additions.
inline void sum_block(const RowBlocks& rows, std::size_t block, const float* x, float* totals) {
    BlockFloats even;
    even.for_each([](Floats& sum, std::size_t /*lane*/) { sum = Floats(0.0F); });
    BlockFloats odd = even;
    const std::size_t end = rows.slot_starts[block + 1];
    for (std::size_t slot = rows.slot_starts[block]; slot < end; slot += 2) {
        const MaskPair masks(rows.slot_masks + slot);
        const auto add_slot = [&](BlockFloats& sums, bool is_odd) {
            const Floats share(x[rows.slot_columns[slot + (is_odd ? 1 : 0)]]);
            sums.for_each([&](Floats& sum, std::size_t lane) {
                sum = masks.add_where(is_odd, lane, sum, share);
            });
        };
        add_slot(even, false);
        add_slot(odd, true);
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
    const std::size_t end = rows.slot_starts[block + 1];
    for (std::size_t slot = rows.slot_starts[block]; slot < end; slot += 2) {
        const MaskPair masks(rows.slot_masks + slot);
        const auto add_slot = [&](bool is_odd) {
            float* const sums =
                lane_sums + (rows.slot_columns[slot + (is_odd ? 1 : 0)] * block_lanes);
            amounts.for_each([&](Floats amount, std::size_t lane) {
                store(sums + lane, masks.add_where(is_odd, lane, load(sums + lane), amount));
            });
        };
        add_slot(false);
        add_slot(true);
    }
}

}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET::floats
