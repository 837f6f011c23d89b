#include "kernels/min_plus.hpp"

#include "kernels/lanes.hpp"

#include <limits>

namespace fairknap::kernels::FAIRKNAP_SIMD_SET::min_plus {
namespace {

template <class T>
struct Kernels {
    using Cells = Batch<T>;
    static constexpr auto lanes = static_cast<std::int64_t>(lane_count<T>);
    static constexpr auto strip = static_cast<std::int64_t>(strip_bytes / sizeof(T));

    /// Four vectors that stay in registers while a loop runs over many rows.
    struct Quad {
        Cells first, second, third, fourth;

        explicit Quad(Cells all) : first(all), second(all), third(all), fourth(all) {}

        template <class Visit>
        void for_each(const Visit& visit) {
            visit(first, 0);
            visit(second, lanes);
            visit(third, 2 * lanes);
            visit(fourth, 3 * lanes);
        }
    };

    static T* typed(std::byte* row) { return reinterpret_cast<T*>(row); }
    static const T* typed(const std::byte* row) { return reinterpret_cast<const T*>(row); }
    static Cells splat(std::int64_t value) { return Cells(static_cast<T>(value)); }
    static Cells sum(Cells left, Cells right) { return static_cast<Cells>(left + right); }
    static std::int64_t at_least(std::int64_t low, std::int64_t value) {
        return value < low ? low : value;
    }

    static void fill(std::byte* cells, std::size_t count, std::int64_t value) {
        for (std::size_t cell = 0; cell < count; cell += lanes) {
            store(typed(cells) + cell, splat(value));
        }
    }

    static void fold(std::byte* target, const SteppedRow* sources, std::size_t count,
                     CellRange range) {
        if (count == 1) {
            const std::size_t no_offset = 0;
            move_rows<false>({target, sources->cells, sources->step, &no_offset, 1}, range);
            return;
        }
        for (std::int64_t column = range.begin; column < range.end; column += 4 * lanes) {
            Quad least(splat(range.infinity));
            for (const SteppedRow* source = sources; source != sources + count; ++source) {
                const T* cells =
                    typed(source->cells) + at_least(-strip, column - source->step.shift);
                const Cells add = splat(source->step.add);
                least.for_each([&](Cells& value, std::int64_t at) {
                    value = min(value, sum(load(cells + at), add));
                });
            }
            least.for_each(
                [&](Cells value, std::int64_t at) { store(typed(target) + column + at, value); });
        }
    }

    template <bool Relax>
    static void move_rows(const RowMove& given, CellRange range) {
        const RowMove move = given;
        const Cells add = splat(move.step.add);
        const Cells infinity = splat(range.infinity);
        // Before this column the source is all padding.
        const std::int64_t first = at_least(range.begin, move.step.shift / lanes * lanes);
        for (std::size_t row = 0; row < move.count; row = ((row | move.skip) + 1) & ~move.skip) {
            T* target = typed(move.target + move.offsets[row]);
            const T* source = typed(move.source + move.offsets[row]);
            for (std::int64_t at = range.begin; !Relax && at < first && at < range.end;
                 at += lanes) {
                store(target + at, infinity);
            }
#pragma GCC unroll 2
            for (std::int64_t at = first; at < range.end; at += lanes) {
                const Cells stepped = sum(load(source + (at - move.step.shift)), add);
                store(target + at, min(stepped, Relax ? load(target + at) : infinity));
            }
        }
    }

    static void serve(std::byte* next, const std::byte* previous, const RunningRows& given,
                      CellRange range) {
        const RunningRows rows = given;
        const Cells infinity = splat(range.infinity);
        for (std::int64_t column = range.begin; column < range.end; column += 4 * lanes) {
            Quad least(infinity);
            T* running = typed(rows.running) + ((column - range.begin) * rows.stored) +
                         (4 * lanes * rows.first);
            for (std::size_t row = 0; row < rows.count; ++row, running += 4 * lanes) {
                const T* opened = typed(previous) + at_least(-strip, column - rows.shifts[row]);
                const Cells add =
                    splat(rows.adds[row] < range.infinity ? rows.adds[row] : range.infinity);
                least.for_each([&](Cells& value, std::int64_t at) {
                    const Cells before = min(load(running + at), load(opened + at));
                    // It needs no cap: the next step takes its minimum with a row that has one.
                    const Cells after = sum(before, add);
                    store(running + at, after);
                    value = min(value, after);
                });
            }
            least.for_each(
                [&](Cells value, std::int64_t at) { store(typed(next) + column + at, value); });
        }
    }

    static constexpr MinPlusKernels table() {
        return {.cell_bytes = sizeof(T),
                .max_infinity = std::numeric_limits<T>::max() / 2,
                .fill = fill,
                .fold = fold,
                .copy = move_rows<false>,
                .relax = move_rows<true>,
                .serve = serve};
    }
};

constexpr MinPlusFamily family{{Kernels<std::uint8_t>::table(), Kernels<std::uint16_t>::table(),
                                Kernels<std::int32_t>::table(), Kernels<std::int64_t>::table()}};

}  // namespace
}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET::min_plus

namespace fairknap::kernels {

template <>
const MinPlusFamily& compiled_kernels<MinPlusFamily, FAIRKNAP_SIMD_SET::compiled_set>() {
    return FAIRKNAP_SIMD_SET::min_plus::family;
}

}  // namespace fairknap::kernels
