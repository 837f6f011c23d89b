#include "kernels/knapsack_row.hpp"

#include "kernels/lanes.hpp"

namespace fairknap::kernels::FAIRKNAP_SIMD_SET::knapsack_row {
namespace {

/// Runs downwards, so that a cell is read as a source before it is written.
template <class Cell>
void relax_cells(Cell* target, const Cell* source, std::size_t count, Cell gain) {
    while (count-- > 0) {
        const auto taken = static_cast<Cell>(source[count] + gain);
        target[count] = taken > target[count] ? taken : target[count];
    }
}

/// SSE2 cannot compare 64-bit lanes, and emulating that is slower than one cell at a time.
template <class Cell>
constexpr bool has_vectors = lane_count<Cell> > 1 &&
                             (sizeof(Cell) < 8 || compiled_set != InstructionSet::sse2);

template <class Cell>
void relax_vectors(Cell* target, const Cell* source, std::size_t count, Cell gain) {
    constexpr std::size_t lanes = lane_count<Cell>;
    const Batch<Cell> gains(gain);
    const auto relaxed = [&](std::size_t index) {
        return max(load(target + index), load(source + index) + gains);
    };
    // The two ends overlap the aligned middle. They are computed first and stored last.
    const Batch<Cell> top = relaxed(count - lanes);
    const Batch<Cell> bottom = relaxed(0);
    std::size_t end =
        count - (reinterpret_cast<std::uintptr_t>(target + count) / sizeof(Cell) % lanes);
    for (; end >= 4 * lanes; end -= 4 * lanes) {
        const Batch<Cell> first = relaxed(end - lanes);
        const Batch<Cell> second = relaxed(end - (2 * lanes));
        const Batch<Cell> third = relaxed(end - (3 * lanes));
        const Batch<Cell> fourth = relaxed(end - (4 * lanes));
        store(target + end - lanes, first);
        store(target + end - (2 * lanes), second);
        store(target + end - (3 * lanes), third);
        store(target + end - (4 * lanes), fourth);
    }
    for (; end >= lanes; end -= lanes) {
        store(target + end - lanes, relaxed(end - lanes));
    }
    store(target + count - lanes, top);
    store(target, bottom);
}

template <class Cell>
void relax(Cell* target, const Cell* source, std::size_t count, Cell gain) {
    if constexpr (has_vectors<Cell>) {
        if (count >= lane_count<Cell>) {
            relax_vectors(target, source, count, gain);
            return;
        }
    }
    relax_cells(target, source, count, gain);
}

constexpr KnapsackRows family{{relax<std::int16_t>}, {relax<std::int32_t>}, {relax<std::int64_t>}};

}  // namespace
}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET::knapsack_row

namespace fairknap::kernels {

template <>
const KnapsackRows& compiled_kernels<KnapsackRows, FAIRKNAP_SIMD_SET::compiled_set>() {
    return FAIRKNAP_SIMD_SET::knapsack_row::family;
}

}  // namespace fairknap::kernels
