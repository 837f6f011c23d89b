#include "solvers/search/reducer.hpp"

#include "model/arithmetic.hpp"

#include <bit>
#include <numeric>

namespace fairknap::solvers::search {
namespace {

void resize_rows(Subproblem& problem, std::size_t rows, std::size_t entries, bool valued) {
    problem.starts.resize(rows + 1);
    problem.weights.resize(rows);
    problem.bases.resize(rows);
    problem.duals.resize(rows);
    problem.items.resize(entries);
    problem.utilities.resize(valued ? entries : 0);
}

bool same_row(const Subproblem& problem, std::uint32_t left, std::uint32_t right, bool valued) {
    const std::uint32_t length = problem.starts[left + 1] - problem.starts[left];
    if (problem.bases[left] != problem.bases[right] ||
        length != problem.starts[right + 1] - problem.starts[right]) {
        return false;
    }
    for (std::uint32_t entry = 0; entry < length; ++entry) {
        const std::uint32_t one = problem.starts[left] + entry;
        const std::uint32_t other = problem.starts[right] + entry;
        if (problem.items[one] != problem.items[other] ||
            (valued && problem.utilities[one] != problem.utilities[other])) {
            return false;
        }
    }
    return true;
}

}  // namespace

std::shared_ptr<Subproblem> Reducer::root(const model::Instance& instance,
                                          const ItemSet& included) {
    Subproblem whole;
    whole.budget = instance.budget;
    whole.costs = instance.costs;
    whole.originals.resize(instance.item_count());
    std::iota(whole.originals.begin(), whole.originals.end(), 0);
    whole.linear.resize(instance.item_count());
    whole.x.resize(instance.item_count());
    Fixings fixings(instance.item_count(), Fix::free);
    for (const ItemIndex item : included) {
        fixings[item] = Fix::in;
    }
    const model::Rows& rows = instance.rows();
    return build(whole, {rows.starts, rows.items, rows.utilities, rows.weights}, fixings);
}

std::shared_ptr<Subproblem> Reducer::reduce(const Subproblem& parent, Fixings fixings) {
    return build(
        parent,
        {parent.starts, parent.items, parent.utilities, parent.weights, parent.bases, parent.duals},
        fixings);
}

std::shared_ptr<Subproblem> Reducer::build(const Subproblem& parent, const Source& source,
                                           Fixings& fixings) {
    auto child = std::make_shared<Subproblem>();
    if (!settle_budget(parent, fixings, *child)) {
        return nullptr;
    }
    copy_items(parent, fixings, *child);
    if (objective_->linear()) {
        fold_linear_rows(source, *child);
    } else if (objective_->shape() == RowShape::cover) {
        copy_rows<RowShape::cover>(source, *child);
    } else if (objective_->shape() == RowShape::best) {
        copy_rows<RowShape::best>(source, *child);
    } else if (objective_->shape() == RowShape::log_sum) {
        copy_rows<RowShape::log_sum>(source, *child);
    } else {
        copy_rows<RowShape::log_count>(source, *child);
    }
    drop_worthless_items(*child);
    return child;
}

/// Pays for the items fixed in, and fixes those that the budget decides.
bool Reducer::settle_budget(const Subproblem& parent, Fixings& fixings, Subproblem& child) const {
    child.budget = parent.budget;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        child.budget -= fixings[item] == Fix::in ? parent.costs[item] : 0;
    }
    if (child.budget < 0) {
        return false;
    }
    Cost free_cost = 0;
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        if (fixings[item] == Fix::free && parent.costs[item] > child.budget) {
            fixings[item] = Fix::out;
        }
        free_cost += fixings[item] == Fix::free ? parent.costs[item] : 0;
    }
    const bool all_fit = free_cost <= child.budget;
    for (std::size_t item = 0; item < fixings.size() && !keeps_ties_; ++item) {
        if (fixings[item] == Fix::free && (all_fit || parent.costs[item] == 0)) {
            fixings[item] = Fix::in;
            child.budget -= parent.costs[item];
        }
    }
    return true;
}

void Reducer::copy_items(const Subproblem& parent, const Fixings& fixings, Subproblem& child) {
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
    fates_.assign(fixings.size(), {});
    for (std::size_t item = 0; item < fixings.size(); ++item) {
        if (fixings[item] == Fix::in) {
            fates_[item].is_taken = 1;
            child.chosen.push_back(parent.originals[item]);
            child.constant += parent.linear[item];
        } else if (fixings[item] == Fix::free) {
            fates_[item] = {.number = static_cast<std::uint32_t>(child.item_count()), .is_free = 1};
            child.originals.push_back(parent.originals[item]);
            child.costs.push_back(parent.costs[item]);
            child.linear.push_back(parent.linear[item]);
            child.x.push_back(parent.x[item]);
        }
    }
}

/// Writes every entry and advances past the free ones, which leaves no branch to mispredict.
template <RowShape Shape>
Reducer::Remainder Reducer::filter_row(const Source& source, std::size_t row, std::uint32_t start,
                                       Subproblem& child) const {
    const std::uint32_t source_end = source.starts[row + 1];
    Remainder rest{.end = start};
    if constexpr (Shape == RowShape::best) {
        for (std::uint32_t entry = source.starts[row]; entry < source_end; ++entry) {
            rest.taken = std::max(rest.taken,
                                  fates_[source.items[entry]].is_taken * source.utilities[entry]);
        }
    }
    for (std::uint32_t entry = source.starts[row]; entry < source_end; ++entry) {
        const Fate fate = fates_[source.items[entry]];
        child.items[rest.end] = fate.number;
        if constexpr (Shape == RowShape::best) {
            child.utilities[rest.end] = source.utilities[entry] - rest.taken;
            rest.end += source.utilities[entry] > rest.taken ? fate.is_free : 0;
        } else if constexpr (Shape == RowShape::log_sum) {
            child.utilities[rest.end] = source.utilities[entry];
            rest.taken += fate.is_taken * source.utilities[entry];
            rest.end += fate.is_free;
        } else {
            rest.taken += fate.is_taken;
            rest.end += fate.is_free;
        }
    }
    if (Shape == RowShape::cover && rest.taken > 0) {
        return {.end = start, .taken = 1};
    }
    return rest;
}

template <RowShape Shape>
void Reducer::copy_rows(const Source& source, Subproblem& child) {
    constexpr bool valued = kernels::has_values(Shape);
    constexpr bool has_bases = Shape == RowShape::log_count || Shape == RowShape::log_sum;
    // An instance's own rows are distinct already, but for the few that lose an unaffordable item.
    const bool is_root = source.bases.empty();
    if (!is_root) {
        seen_rows_.assign(std::bit_ceil((source.weights.size() * 3 / 2) + 1), 0);
    }
    resize_rows(child, source.weights.size(), source.items.size(), valued);
    child.starts[0] = 0;
    std::uint32_t rows = 0;
    double gained = 0;
    for (std::size_t row = 0; row < source.weights.size(); ++row) {
        const std::uint32_t start = child.starts[rows];
        const Remainder rest = filter_row<Shape>(source, row, start, child);
        const auto weight = static_cast<double>(source.weights[row]);
        Utility base = is_root ? objective_->first_base() : source.bases[row];
        if (Shape != RowShape::log_sum || rest.taken > 0) {
            gained += weight * objective_->gain(base, rest.taken);
        }
        base += has_bases ? rest.taken : 0;
        if (rest.end == start + 1) {
            child.linear[child.items[start]] +=
                weight * objective_->gain(base, valued ? child.utilities[start] : 1);
        } else if (rest.end > start) {
            float dual = is_root ? -1 : source.duals[row];
            if (Shape == RowShape::log_sum && dual >= 0) {
                dual = std::max(dual - static_cast<float>(rest.taken), 0.0F);
            }
            child.starts[rows + 1] = rest.end;
            child.weights[rows] = source.weights[row];
            child.bases[rows] = base;
            child.duals[rows] = dual;
            rows += !is_root && merge_last_row<valued>(child, rows) ? 0 : 1;
        }
    }
    child.constant += gained;
    resize_rows(child, rows, child.starts[rows], valued);
}

void Reducer::fold_linear_rows(const Source& source, Subproblem& child) const {
    child.starts.assign(1, 0);
    for (std::size_t row = 0; row < source.weights.size(); ++row) {
        for (std::uint32_t entry = source.starts[row]; entry < source.starts[row + 1]; ++entry) {
            const Fate fate = fates_[source.items[entry]];
            const auto profit = static_cast<double>(
                source.weights[row] * (source.utilities.empty() ? 1 : source.utilities[entry]));
            if (fate.is_free != 0) {
                child.linear[fate.number] += profit;
            }
            child.constant += fate.is_taken * profit;
        }
    }
}

/// Adds the newest row to an equal one and returns true, or remembers it.
template <bool Valued>
bool Reducer::merge_last_row(Subproblem& child, std::uint32_t row) {
    auto hash = static_cast<std::uint64_t>(child.bases[row]);
    for (std::uint32_t entry = child.starts[row]; entry < child.starts[row + 1]; ++entry) {
        hash = std::rotl(hash, 9) + child.items[entry];
        if constexpr (Valued) {
            hash = model::mix_hash(hash, static_cast<std::uint64_t>(child.utilities[entry]));
        }
    }
    hash = model::mix_hash(model::mix_hash(0, hash), 0);
    constexpr std::uint64_t low_half = 0xFFFFFFFF;
    const std::size_t mask = seen_rows_.size() - 1;
    std::size_t position = hash & mask;
    for (; seen_rows_[position] != 0; position = (position + 1) & mask) {
        const auto other = static_cast<std::uint32_t>(seen_rows_[position] - 1);
        if ((seen_rows_[position] ^ hash) <= low_half && same_row(child, other, row, Valued)) {
            const auto added = static_cast<float>(child.weights[row]);
            child.weights[other] += child.weights[row];
            child.duals[other] += (child.duals[row] - child.duals[other]) * added /
                                  static_cast<float>(child.weights[other]);
            return true;
        }
    }
    seen_rows_[position] = (hash & ~low_half) | (row + 1);
    return false;
}

void Reducer::drop_worthless_items(Subproblem& child) {
    if (std::ranges::find(child.linear, 0.0) == child.linear.end()) {
        return;
    }
    numbers_.assign(child.item_count(), 0);
    for (const std::uint32_t item : child.items) {
        numbers_[item] = 1;
    }
    std::uint32_t kept = 0;
    for (std::size_t item = 0; item < child.item_count(); ++item) {
        if (numbers_[item] == 0 && child.linear[item] == 0) {
            if (keeps_ties_) {
                child.idle.push_back(child.originals[item]);
            }
            continue;
        }
        child.originals[kept] = child.originals[item];
        child.costs[kept] = child.costs[item];
        child.linear[kept] = child.linear[item];
        child.x[kept] = child.x[item];
        numbers_[item] = kept++;
    }
    if (kept == child.item_count()) {
        return;
    }
    child.originals.resize(kept);
    child.costs.resize(kept);
    child.linear.resize(kept);
    child.x.resize(kept);
    for (std::uint32_t& item : child.items) {
        item = numbers_[item];
    }
}

}  // namespace fairknap::solvers::search
