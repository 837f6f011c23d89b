#pragma once

// For each `RowShape`, how one register of rows starts, scales and takes a step. For
// row_pass.simd.cpp alone. Any dual in a shape's range gives a valid bound, so only the profits and
// the intercept have to be careful about rounding; the rest merely steers.

#include "kernels/float_lanes.hpp"

namespace fairknap::kernels::FAIRKNAP_SIMD_SET::floats {

/// The lanes of one block that fit a register.
class Strip {
public:
    Strip(const RowBlocks& rows, std::size_t block, std::size_t lane)
        : rows_(&rows),
          lane_(lane),
          row_((block * block_lanes) + lane),
          first_(rows.slot_starts[block]),
          end_(rows.slot_starts[block + 1]) {}

    [[nodiscard]] Floats weight() const { return load(rows_->weights + row_); }
    [[nodiscard]] Floats offset() const { return load(rows_->offsets + row_); }
    [[nodiscard]] Floats length() const { return load(rows_->lengths + row_); }
    [[nodiscard]] Floats dual() const { return load(rows_->duals + row_); }
    [[nodiscard]] Floats step() const { return load(rows_->steps + row_); }
    void set_dual(Floats dual) const { store(rows_->duals + row_, dual); }
    void set_step(Floats step) const { store(rows_->steps + row_, step); }

    /// Keeps the dual, or takes the guess where there is none.
    [[nodiscard]] Floats dual_or(Floats guess) const {
        return select(dual() < Floats(0.0F), guess, dual());
    }

    /// Calls `visit(values, slot)` for each slot.
    template <class Visit>
    void for_each_value(Visit visit) const {
        for (std::size_t slot = first_; slot < end_; ++slot) {
            visit(load(rows_->slot_values + (slot * block_lanes) + lane_), slot);
        }
    }

    /// Adds `amount(values, slot)` to each slot's column.
    template <class Amount>
    void valued_add(Amount amount, float* lane_sums) const {
        for_each_value([&](Floats values, std::size_t slot) {
            float* sums = sums_of(slot, lane_sums);
            store(sums, load(sums) + amount(values, slot));
        });
    }

    [[nodiscard]] Floats x_of(std::size_t slot, const float* x) const {
        return Floats(x[rows_->slot_columns[slot]]);
    }
    [[nodiscard]] float* logs_of(std::size_t slot) const {
        return rows_->slot_logs + (slot * block_lanes) + lane_;
    }

private:
    [[nodiscard]] float* sums_of(std::size_t slot, float* lane_sums) const {
        return lane_sums + (rows_->slot_columns[slot] * block_lanes) + lane_;
    }

    const RowBlocks* rows_;
    std::size_t lane_;
    std::size_t row_;
    std::size_t first_;
    std::size_t end_;
};

/// What a step leaves of a shape without values: each row's profit for all its columns, and its
/// weighted intercept.
struct Line {
    Floats profit;
    Floats intercept;
};

/// min(1, t) <= 1 - d + d * t, for d in [0, 1].
struct Cover {
    static void start(const Strip& strip, Floats total) {
        const Floats one(1.0F);
        strip.set_dual(clamp(strip.dual_or(one - (Floats(0.5F) * total)), Floats(0.0F), one));
    }

    static Floats scale(const Strip& strip, Floats dual_step) {
        strip.set_step(dual_step / strip.length());
        return strip.weight();
    }

    static Line step(const Strip& strip, Floats total, bool /*want_intercept*/) {
        const Floats one(1.0F);
        const Floats dual = clamp(strip.dual() + (strip.step() * (one - total)), Floats(0.0F), one);
        strip.set_dual(dual);
        const Floats profit = strip.weight() * dual;
        return {profit, profit};
    }
};

/// offset - least regret <= offset - d + the sum of max(0, d - regret), for d in [0, offset].
struct Best {
    /// What lies around the dual: the mass of `x` under it and up to it, and the next regrets.
    struct Surroundings {
        Floats mass_under = Floats(0.0F);
        Floats mass_up_to = Floats(0.0F);
        Floats next_lower = Floats(0.0F);
        Floats next_higher = Floats(0.0F);
    };

    static Surroundings look_around(const Strip& strip, Floats dual, const float* x) {
        Surroundings around{.next_higher = strip.offset()};
        strip.for_each_value([&](Floats regret, std::size_t slot) {
            const Floats mass = strip.x_of(slot, x);
            const auto under = regret < dual;
            const auto up_to = regret <= dual;
            around.mass_under = select(under, around.mass_under + mass, around.mass_under);
            around.mass_up_to = select(up_to, around.mass_up_to + mass, around.mass_up_to);
            around.next_lower = select(under, max(around.next_lower, regret), around.next_lower);
            around.next_higher = select(up_to, around.next_higher, min(around.next_higher, regret));
        });
        return around;
    }

    /// It bisects the root of the share of the offset, since most duals are small.
    static void start(const Strip& strip, const float* x) {
        constexpr int bisections = 8;
        Floats low(0.0F);
        Floats high(1.0F);
        for (int round = 0; round < bisections && any(strip.dual() < Floats(0.0F)); ++round) {
            const Floats middle = Floats(0.5F) * (low + high);
            const auto served =
                look_around(strip, middle * middle * strip.offset(), x).mass_up_to >= Floats(1.0F);
            low = select(served, low, middle);
            high = select(served, middle, high);
        }
        strip.set_dual(min(strip.dual_or(low * low * strip.offset()), strip.offset()));
    }

    static void scale(const Strip& strip, Floats dual_step, float* lane_sums) {
        const Floats zero(0.0F);
        const Floats dual = strip.dual();
        Floats reach = strip.offset();
        strip.for_each_value([&](Floats regret, std::size_t /*slot*/) {
            reach = select(regret > dual, min(reach, regret), reach);
        });
        Floats count(0.0F);
        strip.for_each_value([&](Floats regret, std::size_t /*slot*/) {
            count = select(regret <= reach, count + Floats(1.0F), count);
        });
        count = max(count, Floats(1.0F));
        const Floats range = reach / sqrt(count);
        strip.set_step(dual_step * range / count);
        const Floats share = strip.weight() * range;
        strip.valued_add([&](Floats regret,
                             std::size_t /*slot*/) { return select(regret <= reach, share, zero); },
                         lane_sums);
    }

    static Floats pass(const Strip& strip, const float* x, float* lane_sums) {
        const Floats zero(0.0F);
        const Floats one(1.0F);
        const Surroundings around = look_around(strip, strip.dual(), x);
        const Floats pull = max(one - around.mass_up_to, zero) - max(around.mass_under - one, zero);
        // The slope changes at each regret, so a step ends there rather than overshoot.
        const Floats dual =
            clamp(strip.dual() + (strip.step() * pull), around.next_lower, around.next_higher);
        strip.set_dual(dual);
        const Floats weight = strip.weight();
        strip.valued_add(
            [&](Floats regret, std::size_t /*slot*/) { return weight * max(dual - regret, zero); },
            lane_sums);
        return weight * dual;
    }
};

/// g(t) <= the sum over k of max(0, s(k) - d) + d * t, where s(k) = g(k + 1) - g(k) and d >= 0.
template <bool Harmonic>
struct Count {
    /// s(k), given offset + k.
    static Floats slope(Floats position) {
        const Floats one(1.0F);
        return Harmonic ? one / position : log_of_ratio(one / (position + position + one));
    }

    /// Close enough to steer by: the short series has its last term fitted to ln 2.
    static Floats rough_slope(Floats position) {
        if constexpr (Harmonic) {
            return slope(position);
        }
        const Floats s = Floats(1.0F) / (position + position + Floats(1.0F));
        const Floats square = s * s;
        const Floats low = (square * Floats(2.0F / 3)) + Floats(2.0F);
        const Floats high = (square * Floats(0.31288F)) + Floats(2.0F / 5);
        return s * (low + ((square * square) * high));
    }

    /// The slope at t is close to 1 / (this + t).
    static Floats smooth_offset(const Strip& strip) {
        return Harmonic ? strip.offset() - Floats(0.5F) : strip.offset();
    }

    static void start(const Strip& strip, Floats total) {
        const Floats one(1.0F);
        const Floats guess = one / (smooth_offset(strip) + total);
        strip.set_dual(clamp(strip.dual_or(guess), slope(strip.offset() + strip.length() - one),
                             slope(strip.offset())));
    }

    static Floats scale(const Strip& strip, Floats dual_step) {
        // Neighbouring slopes differ by about the square of either.
        const Floats range = max(strip.dual() * strip.dual(), Floats(1e-12F));
        strip.set_step(dual_step * range / strip.length());
        return strip.weight() * range;
    }

    static Floats intercept(const Strip& strip, Floats dual) {
        const Floats zero(0.0F);
        const Floats round_up(1 + 0x1p-21F);
        const Floats length = strip.length();
        Floats sum = zero;
        for (Floats count = zero;; count = count + Floats(1.0F)) {
            const Floats excess = (slope(strip.offset() + count) * round_up) - dual;
            const Floats term = select(count < length, max(excess, zero), zero);
            if (!any(term > zero)) {
                return sum;
            }
            sum = sum + term;
        }
    }

    static Line step(const Strip& strip, Floats total, bool want_intercept) {
        const Floats one(1.0F);
        const Floats step = strip.step();
        // The proximal step for the smooth curve, a quadratic, tells which corner of g is nearest.
        const Floats half = Floats(0.5F) * (strip.dual() - (step * (total + smooth_offset(strip))));
        const Floats smooth_total =
            ((sqrt((half * half) + step) - half) / step) - smooth_offset(strip);
        const Floats corner = round_small(clamp(smooth_total, Floats(0.0F), strip.length()));
        const Floats dual = clamp(strip.dual() + (step * (corner - total)),
                                  rough_slope(strip.offset() + min(corner, strip.length() - one)),
                                  rough_slope(strip.offset() + max(corner - one, Floats(0.0F))));
        strip.set_dual(dual);
        return {strip.weight() * dual,
                want_intercept ? strip.weight() * intercept(strip, dual) : Floats(0.0F)};
    }
};

/// The tangent of ln(1 + t) at d, in which a value above d counts only for what it is worth alone.
struct LogSum {
    static Floats least_dual(const Strip& strip) {
        return min(strip.offset(), Floats(1.0F)) * Floats(0x1p-12F);
    }

    static void start(const Strip& strip, const float* x) {
        Floats total(0.0F);
        strip.for_each_value([&](Floats value, std::size_t slot) {
            // Enough to cover the error of this logarithm, and of the intercept taken from it.
            store(strip.logs_of(slot), log_one_plus(value) * Floats(1 + 0x1.8p-20F));
            total = total + (value * strip.x_of(slot, x));
        });
        strip.set_dual(max(strip.dual_or(total), least_dual(strip)));
    }

    static void scale(const Strip& strip, Floats dual_step, float* lane_sums) {
        const Floats one(1.0F);
        const Floats point = max(strip.dual(), strip.offset());
        const Floats inverse = one / point;
        Floats spread(0.0F);
        strip.for_each_value([&](Floats value, std::size_t /*slot*/) {
            spread = spread + min(value * inverse, one);
        });
        spread = max(spread, Floats(0x1p-20F));
        // How far the intercept moves when the total gains one typical value.
        const Floats near = point / (one + point);
        const Floats typical = spread / strip.length();
        // Where one item makes the total, losing it takes the whole logarithm.
        const Floats fall = one + (typical * log_one_plus(point));
        const Floats range = max(near * near * typical * fall, Floats(1e-12F));
        strip.set_step(dual_step * range / spread);
        const Floats share = strip.weight() * range;
        strip.valued_add(
            [&](Floats value, std::size_t /*slot*/) { return share * min(value * inverse, one); },
            lane_sums);
    }

    /// A damped Newton step on the intercept, towards the d at which the sum of x * min(1, value /
    /// d) is 1.
    static Floats next_dual(const Strip& strip, const float* x) {
        const Floats zero(0.0F);
        const Floats one(1.0F);
        const Floats dual = strip.dual();
        Floats small = zero;
        Floats large = zero;
        strip.for_each_value([&](Floats value, std::size_t slot) {
            const Floats mass = strip.x_of(slot, x);
            const auto is_large = value > dual;
            small = select(is_large, small, small + (mass * value));
            large = select(is_large, large + mass, large);
        });
        small = max(small, zero) / dual;
        const Floats near = dual / (one + dual);
        const Floats move = Floats(2.0F) * (small + large - one) /
                            max((near * near / strip.step()) + small, Floats(1e-9F));
        const Floats damped = move / (one - (min(move, zero) * near));
        const Floats root_at_most = min(small / max(one - large, Floats(1e-6F)), one);
        const Floats factor = max(sqrt(max(one + damped, zero)), root_at_most);
        return clamp(dual * factor, least_dual(strip), Floats(1e20F));
    }

    static Floats pass(const Strip& strip, const float* x, float* lane_sums) {
        const Floats dual = next_dual(strip, x);
        strip.set_dual(dual);
        const Floats weight = strip.weight();
        const Floats slope = Floats(1.0F) / (Floats(1.0F) + dual);
        const Floats log = log_one_plus(dual);
        const Floats intercept = log - (slope * dual);
        strip.valued_add(
            [&](Floats value, std::size_t slot) {
                return weight *
                       select(value > dual, load(strip.logs_of(slot)) - intercept, slope * value);
            },
            lane_sums);
        return weight * (intercept + (log * Floats(0x1.8p-21F)));
    }
};

}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET::floats
