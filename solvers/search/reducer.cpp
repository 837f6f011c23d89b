#include "solvers/search/reducer.hpp"

#include <cstring>
#include <numeric>

namespace fairknap::solvers::search {
namespace {

/// The rows with two items or more, ordered by their first few. Neighbours then share items, and a
/// block of them needs fewer slots.
Buffer<std::uint32_t> shared_rows_in_order(const model::Rows& rows, std::size_t item_count) {
    Buffer<std::uint32_t> order(rows.size() + 1);
    std::size_t count = 0;
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
        order[count] = row;
        count += rows[row].size() > 1 ? 1 : 0;
    }
    order.resize(count);
    Buffer<std::uint32_t> sorted(count);
    Buffer<ItemIndex> keys(count);
    std::vector<std::uint32_t> next;
    for (std::uint32_t place = 2; place-- > 0;) {
        next.assign(item_count + 1, 0);
        for (std::size_t index = 0; index < count; ++index) {
            keys[index] = rows.items[rows.starts[order[index]] + place];
            ++next[keys[index] + 1];
        }
        std::partial_sum(next.begin(), next.end(), next.begin());
        for (std::size_t index = 0; index < count; ++index) {
            sorted[next[keys[index]]++] = order[index];
        }
        order.swap(sorted);
    }
    return order;
}

/// Copies a row's values. A short row is copied with what follows it, as one fixed move.
template <class T>
void copy_row(const std::vector<T>& source, std::size_t start, std::size_t length, T* target) {
    constexpr std::size_t short_row = 64 / sizeof(T);
    if (length <= short_row && start + short_row <= source.size()) {
        std::memcpy(target, &source[start], short_row * sizeof(T));
    } else {
        std::copy_n(&source[start], length, target);
    }
}

void copy_ballots(const model::Rows& rows, const Objective& objective, Subproblem& whole) {
    constexpr std::size_t overrun = 16;
    const Buffer<std::uint32_t> order = shared_rows_in_order(rows, whole.item_count());
    RowSet& ballots = whole.ballots();
    ballots.shape = objective.shape();
    ballots.resize(order.size(), rows.items.size() + overrun);
    for (std::size_t row = 0; row < order.size(); ++row) {
        const std::uint32_t start = rows.starts[order[row]];
        const std::uint32_t length = rows.starts[order[row] + 1] - start;
        copy_row(rows.items, start, length, &ballots.items[ballots.starts[row]]);
        if (!rows.all_ones()) {
            copy_row(rows.utilities, start, length, &ballots.utilities[ballots.starts[row]]);
        }
        ballots.starts[row + 1] = ballots.starts[row] + length;
        ballots.weights[row] = static_cast<double>(rows.weights[order[row]]);
    }
    ballots.resize(order.size(), ballots.starts[order.size()]);
    std::ranges::fill(ballots.bases, objective.first_base());
    std::ranges::fill(ballots.duals, -1);
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (rows[row].size() == 1) {
            whole.linear[rows[row].item(0)] +=
                static_cast<double>(rows.weights[row]) *
                objective.gain(ballots.shape, objective.first_base(), rows[row].utility(0));
        }
    }
}

bool has_rows_to_split(const RowSet& ballots) {
    return ballots.shape == RowShape::log_sum &&
           std::ranges::adjacent_find(ballots.starts, [](std::uint32_t start, std::uint32_t end) {
               return end - start <= longest_short_row;
           }) != ballots.starts.end();
}

void copy_items(const Subproblem& parent, const Fixings& fixings, Subproblem& child) {
    const auto free_count = static_cast<std::size_t>(std::ranges::count(fixings, Fix::free));
    child.originals.reserve(free_count);
    child.costs.reserve(free_count);
    child.linear.reserve(free_count);
    child.x.reserve(free_count);
    child.chosen.reserve(parent.chosen.size() + fixings.size() - free_count);
    child.chosen = parent.chosen;
    child.idle = parent.idle;
    child.constant = parent.constant;
    child.price = parent.price;

    child.boost = parent.boost;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        if (fixings[item] == Fix::in) {
            child.chosen.push_back(parent.originals[item]);
            child.constant += parent.linear[item];
        } else if (fixings[item] == Fix::free) {
            child.originals.push_back(parent.originals[item]);
            child.costs.push_back(parent.costs[item]);
            child.linear.push_back(parent.linear[item]);
            child.x.push_back(parent.x[item]);
        }
    }
}

}  // namespace

std::shared_ptr<Subproblem> Reducer::root(const model::Instance& instance,
                                          const ItemSet& included) {
    auto whole = std::make_shared<Subproblem>();
    whole->budget = instance.budget;
    whole->costs = instance.costs;
    whole->originals.resize(instance.item_count());
    std::iota(whole->originals.begin(), whole->originals.end(), 0);
    whole->linear.resize(instance.item_count());
    whole->x.resize(instance.item_count());
    if (objective_->linear()) {
        std::ranges::transform(model::item_totals(instance.rows(), instance.item_count()),
                               whole->linear.begin(),
                               [](Utility total) { return static_cast<double>(total); });
    } else {
        copy_ballots(instance.rows(), *objective_, *whole);
    }

    Fixings fixings(instance.item_count(), Fix::free);
    for (const ItemIndex item : included) {
        fixings[item] = Fix::in;
    }
    settle_budget(*whole, fixings);
    if (has_rows_to_split(whole->ballots()) ||
        std::ranges::any_of(fixings, [](Fix fix) { return fix != Fix::free; })) {
        return reduce(*whole, std::move(fixings));
    }
    drop_worthless_items(*whole);
    return whole;
}

std::shared_ptr<Subproblem> Reducer::reduce(const Subproblem& parent, Fixings fixings) {
    const Cost budget = settle_budget(parent, fixings);
    if (budget < 0) {
        return nullptr;
    }
    auto child = std::make_shared<Subproblem>();
    child->budget = budget;
    copy_items(parent, fixings, *child);
    rows_.reduce(parent, fixings, *child);
    drop_worthless_items(*child);
    return child;
}

Cost Reducer::settle_budget(const Subproblem& parent, Fixings& fixings) const {
    Cost budget = parent.budget;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        budget -= fixings[item] == Fix::in ? parent.costs[item] : 0;
    }
    Cost free_cost = 0;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        if (fixings[item] == Fix::free && parent.costs[item] > budget) {
            fixings[item] = Fix::out;
        }
        free_cost += fixings[item] == Fix::free ? parent.costs[item] : 0;
    }
    const bool all_fit = free_cost <= budget;
    for (std::size_t item = 0; item < fixings.size() && !keeps_ties_; ++item) {
        if (fixings[item] == Fix::free && (all_fit || parent.costs[item] == 0)) {
            fixings[item] = Fix::in;
            budget -= parent.costs[item];
        }
    }
    return budget;
}

void Reducer::drop_worthless_items(Subproblem& problem) {
    numbers_.resize(problem.item_count());
    std::ranges::transform(problem.linear, numbers_.begin(),
                           [](double term) { return term > 0 ? 1U : 0U; });
    auto unseen = std::ranges::count(numbers_, 0U);
    for (const RowSet& rows : problem.row_sets) {
        for (auto item = rows.items.begin(); unseen > 0 && item != rows.items.end(); ++item) {
            unseen -= 1 - std::exchange(numbers_[*item], 1);
        }
    }
    if (unseen == 0) {
        return;
    }
    std::uint32_t kept = 0;
    for (std::size_t item = 0; item < problem.item_count(); ++item) {
        if (numbers_[item] == 0) {
            if (keeps_ties_) {
                problem.idle.push_back(problem.originals[item]);
            }
            continue;
        }
        problem.originals[kept] = problem.originals[item];
        problem.costs[kept] = problem.costs[item];
        problem.linear[kept] = problem.linear[item];
        problem.x[kept] = problem.x[item];
        numbers_[item] = kept++;
    }
    problem.originals.resize(kept);
    problem.costs.resize(kept);
    problem.linear.resize(kept);
    problem.x.resize(kept);
    for (RowSet& rows : problem.row_sets) {
        for (std::uint32_t& item : rows.items) {
            item = numbers_[item];
        }
    }
}

}  // namespace fairknap::solvers::search
