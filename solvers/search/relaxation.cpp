#include "solvers/search/relaxation.hpp"

#include "kernels/dispatch.hpp"
#include "solvers/search/tune.hpp"

namespace fairknap::solvers::search {
namespace {

using kernels::block_lanes;

std::size_t whole_blocks(std::size_t count) {
    return (count + block_lanes - 1) / block_lanes * block_lanes;
}

}  // namespace

Relaxation::Relaxation(const Objective& objective, const Context& context)
    : objective_(&objective),
      workers_(&context.workers()),
      kernels_(&kernels::kernels_for<kernels::RowPassKernels>(context.instruction_set())) {}

template <class Kernel>
double Relaxation::sum_over_chunks(Kernel kernel) {
    const std::size_t items = problem_->item_count();
    workers_->for_each(task_count_, [&](std::size_t task) {
        float* const lane_sums = lane_sums_[task].data();
        for (std::size_t chunk = task; chunk < chunk_count_; chunk += task_count_) {
            float* const sums = &chunk_sums_[chunk * (items + 1)];
            sums[items] = kernel(chunks_[chunk].blocks(), lane_sums);
            kernels_->collect(lane_sums, items, sums);
        }
    });
    row_profits_.assign(items + 1, 0);
    for (std::size_t chunk = 0; chunk < chunk_count_; ++chunk) {
        const float* const sums = &chunk_sums_[chunk * (items + 1)];
        for (std::size_t item = 0; item <= items; ++item) {
            row_profits_[item] += sums[item];
        }
    }
    return row_profits_[items];
}

void Relaxation::load(const Subproblem& problem) {
    problem_ = &problem;
    best_.value = std::numeric_limits<double>::infinity();
    load_items();

    // A chunk is long enough to outweigh collecting its columns, and short enough for float sums.
    constexpr std::size_t least_chunk_rows = 1024;
    constexpr std::size_t entries_for_a_task = 40'000;
    const std::size_t chunk_rows =
        std::max(least_chunk_rows, whole_blocks(2 * problem.item_count()));
    chunk_count_ = (problem.row_count() + chunk_rows - 1) / chunk_rows;
    task_count_ = std::min(chunk_count_, problem.items.size() / entries_for_a_task);
    task_count_ = task_count_ <= 1 ? 1
                                   : std::min<std::size_t>(
                                         task_count_, 2 * std::size_t{workers_->concurrency()});
    chunks_.resize(std::max(chunks_.size(), chunk_count_));
    lane_sums_.resize(std::max(lane_sums_.size(), task_count_));
    chunk_sums_.resize(chunk_count_ * (problem.item_count() + 1));
    workers_->for_each(task_count_, [&](std::size_t task) {
        lane_sums_[task].assign(problem.item_count() * block_lanes, 0);
        for (std::size_t chunk = task; chunk < chunk_count_; chunk += task_count_) {
            const std::size_t first = chunk * chunk_rows;
            chunks_[chunk].load(problem, objective_->shape(), first,
                                std::min(chunk_rows, problem.row_count() - first));
            kernels_->start(chunks_[chunk].blocks(), x_);
        }
    });

    constexpr std::size_t slots_for_a_block = 16;
    constexpr std::size_t slots_for_an_item = 4;
    std::size_t slots = 0;
    std::size_t additions = 0;
    ceiling_ = 0;
    for (const RowChunk& chunk : std::span(chunks_).first(chunk_count_)) {
        const std::size_t blocks = chunk.blocks().block_count;
        slots += chunk.slot_count() + (blocks * slots_for_a_block);
        additions = std::max(additions, blocks + (kernels::has_values(objective_->shape()) ||
                                                          objective_->takes_best()
                                                      ? 0
                                                      : chunk.longest_row()));
        ceiling_ += chunk.ceiling();
    }
    step_work_ = static_cast<double>((slots * (kernels::has_values(objective_->shape()) ? 2 : 1)) +
                                     ((problem.item_count() + block_lanes) * slots_for_an_item));
    // Every term is positive, so a sum's relative error is at most one rounding for each addition
    // on the way to it and for each operation within a term.
    constexpr std::size_t other_roundings = 12;
    const double first_order = 0x1p-24 * static_cast<double>(additions + other_roundings);
    float_error_ = first_order * (1 + (4 * first_order));
    rescale();
}

void Relaxation::load_items() {
    const Subproblem& problem = *problem_;
    const std::size_t count = whole_blocks(problem.item_count());
    constexpr std::size_t arrays = 5;
    item_values_.assign(arrays * count, 0);
    x_ = item_values_.data();
    profits_ = x_ + count;
    steps_ = profits_ + count;
    float* const costs = steps_ + count;
    primal_ = {count, profits_, steps_, costs, x_, costs + count};

    const auto budget = static_cast<double>(std::max<Cost>(problem.budget, 1));
    for (std::size_t item = 0; item < problem.item_count(); ++item) {
        costs[item] = static_cast<float>(static_cast<double>(problem.costs[item]) / budget);
        x_[item] = problem.x[item];
        primal_.extrapolated[item] = problem.x[item];
    }
    price_ = static_cast<float>(problem.price * budget);
}

void Relaxation::rescale() {
    const auto dual_step = static_cast<float>(TUNE(DS, 1));
    const double primal_step = TUNE(PS, 1);
    sum_over_chunks([&](const kernels::RowBlocks& blocks, float* lane_sums) {
        kernels_->scale(blocks, dual_step, lane_sums);
        return 0.0F;
    });
    // An item in no row could take any step, but a bounded one keeps the projection well behaved.
    const double linear_share = TUNE(LS, 0.02);
    const double floor = 1e-4 * price_ / static_cast<double>(problem_->item_count()) + 1e-20;
    for (std::size_t item = 0; item < problem_->item_count(); ++item) {
        steps_[item] = static_cast<float>(
            primal_step / (row_profits_[item] + (linear_share * problem_->linear[item]) + floor));
    }
}

void Relaxation::iterate(int steps) {
    for (int left = steps; left > 0; --left) {
        const double intercepts =
            sum_over_chunks([&](const kernels::RowBlocks& blocks, float* lane_sums) {
                return kernels_->pass(blocks, primal_.extrapolated, left == 1, lane_sums);
            });
        for (std::size_t item = 0; item < problem_->item_count(); ++item) {
            profits_[item] = static_cast<float>(row_profits_[item] + problem_->linear[item]);
        }
        price_ = kernels_->project(primal_, price_);
        if (left == 1) {
            keep_if_best(intercepts);
        }
    }
}

void Relaxation::keep_if_best(double intercepts) {
    const Subproblem& problem = *problem_;
    const double double_error =
        objective_->rounding() +
        (0x1p-50 * static_cast<double>(problem.item_count() + chunk_count_ + 8));
    const double signed_intercepts = objective_->takes_best() ? -intercepts : intercepts;
    const double price = price_ / static_cast<double>(std::max<Cost>(problem.budget, 1));

    latest_.profits.resize(problem.item_count());
    double all_profits = 0;
    double surplus = price * static_cast<double>(problem.budget);
    for (std::size_t item = 0; item < problem.item_count(); ++item) {
        const double profit = (row_profits_[item] * (1 + float_error_)) + problem.linear[item];
        latest_.profits[item] = profit;
        all_profits += profit;
        surplus += std::max(profit - (price * static_cast<double>(problem.costs[item])), 0.0);
    }
    const double fixed = problem.constant + ceiling_;
    latest_.constant = fixed + signed_intercepts + (intercepts * float_error_) +
                       (double_error * (fixed + intercepts + all_profits));
    latest_.value = latest_.constant + (surplus * (1 + double_error));
    if (latest_.value < best_.value) {
        std::swap(latest_, best_);
    }
}

void Relaxation::save(Subproblem& problem) const {
    std::ranges::copy(x(), problem.x.begin());
    problem.price = price_ / static_cast<double>(std::max<Cost>(problem.budget, 1));
    for (const RowChunk& chunk : std::span(chunks_).first(chunk_count_)) {
        chunk.save_duals(problem);
    }
}

}  // namespace fairknap::solvers::search
