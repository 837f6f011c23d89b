#include "kernels/row_pass.hpp"

#include "kernels/row_shapes.hpp"

namespace fairknap::kernels {
namespace FAIRKNAP_SIMD_SET::floats {
namespace {

template <class Shape, class Visit>
[[gnu::flatten]] void visit_strips(const RowBlocks& shared_rows, Visit visit) {
    // A vector store may alias anything, and would make the compiler reload the caller's pointers.
    const RowBlocks rows = shared_rows;
    for (std::size_t block = 0; block < rows.block_count; ++block) {
        for (std::size_t lane = 0; lane < block_lanes; lane += width) {
            visit(Shape{}, Strip(rows, block, lane), lane);
        }
    }
}

/// Calls `visit(shape, strip, first lane)` for all the rows.
template <class Visit>
void for_each_strip(const RowBlocks& rows, Visit visit) {
    switch (rows.shape) {
        case RowShape::cover:
            visit_strips<Cover>(rows, visit);
            break;
        case RowShape::best:
            visit_strips<Best>(rows, visit);
            break;
        case RowShape::log_count:
            visit_strips<Count<false>>(rows, visit);
            break;
        case RowShape::harmonic_count:
            visit_strips<Count<true>>(rows, visit);
            break;
        case RowShape::log_sum:
            visit_strips<LogSum>(rows, visit);
            break;
    }
}

void start(const RowBlocks& rows, const float* x) {
    for_each_strip(
        rows, [=](auto shape, const Strip& strip, std::size_t /*lane*/) { shape.start(strip, x); });
}

void scale(const RowBlocks& rows, float dual_step, float* lane_sums) {
    for_each_strip(rows, [=](auto shape, const Strip& strip, std::size_t /*lane*/) {
        shape.scale(strip, Floats(dual_step), lane_sums);
    });
}

float pass(const RowBlocks& rows, const float* x, bool want_intercepts, float* lane_sums) {
    LaneSums intercepts;
    for_each_strip(rows, [=, &intercepts](auto shape, const Strip& strip, std::size_t lane) {
        intercepts.add(lane, shape.pass(strip, x, want_intercepts, lane_sums));
    });
    return add_lanes(&intercepts.lanes[0]);
}

void collect(float* lane_sums, std::size_t columns, float* sums) {
    for (std::size_t column = 0; column < columns; ++column) {
        float* lanes = lane_sums + (column * block_lanes);
        sums[column] = add_lanes(lanes);
        for (std::size_t lane = 0; lane < block_lanes; lane += width) {
            store(lanes + lane, Floats(0.0F));
        }
    }
}

Floats stepped(const PrimalStep& step, std::size_t first, float price) {
    const Floats gain = load(step.profits + first) - (Floats(price) * load(step.costs + first));
    return clamp(load(step.x + first) + (load(step.steps + first) * gain), Floats(0.0F),
                 Floats(1.0F));
}

/// By how much a step at some price overspends, and how fast that falls as the price rises.
struct Overspend {
    float amount;
    float rate;
};

Overspend overspend_at(const PrimalStep& step, float price) {
    LaneSums spent;
    LaneSums rate;
    for (std::size_t block = 0; block < step.count; block += block_lanes) {
        for (std::size_t lane = 0; lane < block_lanes; lane += width) {
            const Floats x = stepped(step, block + lane, price);
            const Floats cost = load(step.costs + block + lane);
            const auto fractional = x * (Floats(1.0F) - x) > Floats(0.0F);
            spent.add(lane, cost * x);
            rate.add(lane, select(fractional, cost * cost * load(step.steps + block + lane),
                                  Floats(0.0F)));
        }
    }
    return {add_lanes(&spent.lanes[0]) - 1, add_lanes(&rate.lanes[0])};
}

/// Newton's method on a falling, piecewise linear function, kept inside a shrinking bracket.
float find_price(const PrimalStep& step, float price) {
    constexpr int most_rounds = 40;
    constexpr float tolerance = 1e-5F;
    constexpr float unbounded = 1e37F;
    float low = -1;
    float high = unbounded;
    for (int round = 0; round < most_rounds; ++round) {
        const Overspend over = overspend_at(step, price);
        if (over.amount <= tolerance && (over.amount >= -tolerance || price == 0)) {
            break;
        }
        (over.amount > 0 ? low : high) = price;
        float next = over.rate > 0 ? price + (over.amount / over.rate) : low;
        if (low < 0 && next <= 0 && over.rate > 0) {
            next = 0;
        } else if (next <= low || next >= high) {
            next = high == unbounded ? (4 * price) + 1 : 0.5F * (high + (low < 0 ? 0 : low));
        }
        if (next == price || next >= unbounded) {
            break;
        }
        price = next;
    }
    return price;
}

float project(const PrimalStep& step, float price) {
    price = find_price(step, price);
    for (std::size_t first = 0; first < step.count; first += width) {
        const Floats x = stepped(step, first, price);
        store(step.extrapolated + first, x + x - load(step.x + first));
        store(step.x + first, x);
    }
    return price;
}

constexpr RowPassKernels row_pass_kernels{start, scale, pass, collect, project};

}  // namespace
}  // namespace FAIRKNAP_SIMD_SET::floats

template <>
const RowPassKernels& compiled_kernels<RowPassKernels, FAIRKNAP_SIMD_SET::compiled_set>() {
    return FAIRKNAP_SIMD_SET::floats::row_pass_kernels;
}

}  // namespace fairknap::kernels
