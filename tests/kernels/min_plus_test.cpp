// Every instruction set and cell width against the definitions, on plain 64-bit numbers.

#include "kernels/min_plus.hpp"

#include "kernels/dispatch.hpp"
#include "tests/support/random.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <vector>

namespace fairknap::test::min_plus {
namespace {

using kernels::MinPlusKernels;
using kernels::RowStep;
using Numbers = std::vector<std::int64_t>;

/// Four padded rows of three strips, beside the numbers that they should hold.
class Trial {
public:
    static constexpr std::size_t stride = 4 * kernels::strip_bytes;

    Trial(const MinPlusKernels& kernels, std::uint64_t seed)
        : kernels_(&kernels),
          random_(seed),
          strip_(static_cast<std::int64_t>(kernels::strip_bytes / kernels.cell_bytes)),
          infinity_(seed % 2 == 0 ? kernels.max_infinity
                                  : random_.between(1, kernels.max_infinity)),
          memory_(4 * stride),
          expected_(4, Numbers(3 * strip_)) {
        kernels.fill(memory_.data(), memory_.size() / kernels.cell_bytes, infinity_);
        for (std::size_t index = 0; index < 4; ++index) {
            for (std::int64_t cell = 0; cell < 3 * strip_; ++cell) {
                expected_[index][cell] = any_value();
                std::memcpy(row(index) + (cell * kernels.cell_bytes), &expected_[index][cell],
                            kernels.cell_bytes);
            }
        }
    }

    void fold() {
        const std::vector<kernels::SteppedRow> sources{{row(1), any_step()}, {row(2), any_step()}};
        kernels_->fold(row(0), sources.data(), 2, {strip_, 3 * strip_, infinity_});
        for (std::int64_t cell = strip_; cell < 3 * strip_; ++cell) {
            expected_[0][cell] =
                std::min(stepped(1, sources[0].step, cell), stepped(2, sources[1].step, cell));
        }
    }

    /// From rows 0 and 2 into rows 1 and 3.
    void move(bool relax) {
        const std::vector<std::size_t> offsets{0, stride, 2 * stride, 3 * stride};
        const RowStep step = any_step();
        const kernels::CellRange range{random_.between(0, 2) * strip_ / 4, 9 * strip_ / 4,
                                       infinity_};
        (relax ? kernels_->relax : kernels_->copy)({row(1), row(0), step, offsets.data(), 4, 1},
                                                   range);
        for (const std::size_t source : {0, 2}) {
            for (std::int64_t cell = range.begin; cell < range.end; ++cell) {
                std::int64_t& target = expected_[source + 1][cell];
                target = std::min(relax ? target : infinity_, stepped(source, step, cell));
            }
        }
    }

    /// From row 0 to row 1 with the first two of three running rows, and on with the last two.
    void serve() {
        std::vector<std::byte> running(3 * kernels::strip_bytes);
        kernels_->fill(running.data(), 3 * strip_, infinity_);
        std::vector<Numbers> runs(3, Numbers(strip_, infinity_));
        const Numbers shifts{any_step().shift, any_step().shift, any_step().shift};
        for (const std::size_t first : {0, 1}) {
            const Numbers adds{any_value() / 4,
                               random_.one_in(4) ? INT64_MAX / 2 : any_value() / 4};
            kernels_->serve(row(first + 1), row(first),
                            {running.data(), &shifts[first], adds.data(), 2, first, 3},
                            {strip_, 2 * strip_, infinity_});
            for (std::int64_t cell = 0; cell < strip_; ++cell) {
                for (const std::size_t run : {first, first + 1}) {
                    const std::int64_t opened = stepped(first, {shifts[run], 0}, strip_ + cell);
                    runs[run][cell] =
                        std::min(infinity_, std::min(runs[run][cell], opened) + adds[run - first]);
                }
                expected_[first + 1][strip_ + cell] =
                    std::min(runs[first][cell], runs[first + 1][cell]);
            }
        }
    }

    bool as_expected() {
        std::vector<Numbers> actual(4, Numbers(3 * strip_));
        for (std::size_t index = 0; index < 4; ++index) {
            for (std::int64_t cell = 0; cell < 3 * strip_; ++cell) {
                std::memcpy(&actual[index][cell], row(index) + (cell * kernels_->cell_bytes),
                            kernels_->cell_bytes);
            }
        }
        return actual == expected_;
    }

private:
    std::byte* row(std::size_t index) { return &memory_[(index * stride) + kernels::strip_bytes]; }

    std::int64_t any_value() {
        return random_.one_in(5) ? infinity_ : random_.between(0, infinity_);
    }

    RowStep any_step() {
        const std::int64_t most =
            random_.one_in(8) ? INT64_MAX / 2 : random_.between(0, 3 * strip_);
        return {random_.between(0, most), any_value()};
    }

    [[nodiscard]] std::int64_t stepped(std::size_t source, RowStep step, std::int64_t cell) const {
        return cell < step.shift
                   ? infinity_
                   : std::min(infinity_, expected_[source][cell - step.shift] + step.add);
    }

    const MinPlusKernels* kernels_;
    Random random_;
    std::int64_t strip_;
    std::int64_t infinity_;
    std::vector<std::byte> memory_;
    std::vector<Numbers> expected_;
};

template <class Operation>
void check_everywhere(const Operation& operation) {
    for (const InstructionSet set : kernels::supported_instruction_sets()) {
        for (const auto& width : kernels::kernels_for<kernels::MinPlusFamily>(set).by_width) {
            for (std::uint64_t seed = 0; seed < 30; ++seed) {
                Trial trial(width, seed);
                operation(trial);
                ASSERT_TRUE(trial.as_expected())
                    << to_string(set) << ", " << width.cell_bytes << " bytes, seed " << seed;
            }
        }
    }
}

TEST(MinPlus, Folds) {
    check_everywhere([](Trial& trial) { trial.fold(); });
}

TEST(MinPlus, Copies) {
    check_everywhere([](Trial& trial) { trial.move(false); });
}

TEST(MinPlus, Relaxes) {
    check_everywhere([](Trial& trial) { trial.move(true); });
}

TEST(MinPlus, Serves) {
    check_everywhere([](Trial& trial) { trial.serve(); });
}

}  // namespace
}  // namespace fairknap::test::min_plus
