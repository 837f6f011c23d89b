// All of these are judged on the raw ballots, since a plan starts with a presolve.

#include "solvers/fallbacks.hpp"

#include "model/domains/recognition.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace fairknap::solvers::choosing {
namespace {

/// Real elections fail recognition within microseconds, so lasting some hundreds is promising.
bool may_have_order(decltype(model::single_peaked_axis) find_order,
                    const model::Instance& instance) {
    bool lasted = false;
    const model::Patience briefly([&] { return lasted = true; }, {}, 25'000);
    return find_order(instance.rows(), instance.item_count(), briefly).has_value() || lasted;
}

double cells_by_cost(const model::Instance& instance) {
    model::Cost divisor = 0;
    for (ItemIndex item = 0; item < instance.item_count() && divisor != 1; ++item) {
        divisor = instance.affordable(item) ? std::gcd(divisor, instance.costs[item]) : divisor;
    }
    return static_cast<double>(instance.budget) /
           static_cast<double>(std::max<model::Cost>(divisor, 1));
}

}  // namespace

Fallbacks::Fallbacks(Runner& runner, double least_search, bool can_search) : runner_(&runner) {
    if (runner.instance().rule == Rule::diverse) {
        consider_tables(least_search);
    }
    consider_exhaustive(least_search, can_search);
    std::ranges::stable_sort(unplanned_, std::greater{}, &Unplanned::planning_seconds);
}

void Fallbacks::consider_tables(double least_search) {
    constexpr std::size_t most_voters_for_subsets = 26;
    const model::Instance& instance = runner_->instance();
    const model::Rows& rows = instance.rows();
    const auto voters = static_cast<double>(rows.size());
    const auto items = static_cast<double>(instance.item_count());
    // A table that is short by cost needs no greedy set, and is likely to beat even a short search,
    // unless that has only approvals to pass over. On millions of utilities, any table is.
    const double with_greedy = rows.utilities.size() > 1'000'000 ? 2 : 3.5;
    const auto presolve_and_greedy = [&](double row_steps) {
        const double by_cost = 0.15e-9 * row_steps * cells_by_cost(instance);
        return least_search * (by_cost < 2 * least_search && !rows.all_ones() ? 1 : with_greedy);
    };
    if (rows.size() <= most_voters_for_subsets) {
        unplanned_.push_back({"subsets", least_search});
    }
    if (may_have_order(model::single_peaked_axis, instance)) {
        // The first ballots give the PQ-tree a set for each of their levels.
        const double levels = rows.all_ones() ? 1 : static_cast<double>(rows.items.size()) / voters;
        unplanned_.push_back(
            {"single-peaked", presolve_and_greedy(items * items / 2) + (2e-8 * levels * levels)});
    }
    if (may_have_order(model::single_crossing_order, instance)) {
        unplanned_.push_back({"single-crossing",
                              presolve_and_greedy(voters * items) + (least_search * items / 500)});
    }
}

void Fallbacks::consider_exhaustive(double least_search, bool can_search) {
    constexpr std::size_t most_items = 5000;
    constexpr double least_seconds = 2e-3;
    if (runner_->instance().item_count() > most_items) {
        return;
    }
    const Plan plan = plan_exhaustive(runner_->instance(), runner_->context());
    // With no search to go first, a refusal that names the memory limit beats a wait of hours.
    constexpr double longest_without_search = 10;
    if (plan.refusal.empty() && (can_search || plan.seconds <= longest_without_search)) {
        unplanned_.push_back(
            {"exhaustive", std::max({plan.seconds / 16, 4 * least_search, least_seconds})});
    }
}

bool Fallbacks::plans_next() const {
    return !unplanned_.empty() && 3 * unplanned_.back().planning_seconds < best_seconds();
}

double Fallbacks::next_seconds() const {
    return plans_next() ? unplanned_.back().planning_seconds : best_seconds();
}

const Candidate* Fallbacks::within(double seconds) {
    for (; plans_next() && unplanned_.back().planning_seconds <= seconds; unplanned_.pop_back()) {
        Candidate next(*runner_, unplanned_.back().name);
        if (!next.refused() && next.plan.seconds < best_seconds()) {
            best_ = std::move(next);
        }
    }
    return best_ && best_seconds() <= seconds ? &*best_ : nullptr;
}

}  // namespace fairknap::solvers::choosing
