// The order of attack. Most knapsacks fall to the fractional bound and a short search. For the rest
// the stronger reductions run, and then two searches with different orders take turns, since each
// is hopeless on some instances that the other finds easy. All turns are measured in counted work,
// so the result does not depend on timing.

#include "solvers/knapsack/knapsack.hpp"

#include "solvers/knapsack/search.hpp"
#include "solvers/knapsack/table.hpp"

#include <algorithm>
#include <list>

namespace fairknap::solvers::knapsack {
namespace {

class Attack {
public:
    Attack(Method method, const Goal& goal, Context& context, bool reports)
        : method_(method),
          goal_(&goal),
          reports_(reports),
          meter_(context, goal.effort),
          incumbent_(goal.target) {}

    Result run(const Problem& problem) {
        completes([&] {
            subproblem_ = make_subproblem(problem, meter_);
            reduce_by_efficiency(subproblem_, incumbent_, meter_);
            if (!ended()) {
                start_searches({Order::from_break});
                search_until(2e-5 + (2 * meter_.spent()));
            }
            while (!ended()) {
                tighten();
                if (!incumbent_.settled() && !try_table()) {
                    search_until(2 * meter_.spent());
                }
            }
        });
        Result result{incumbent_.outcome(), used_table_};
        result.outcome.nodes = states_;
        return result;
    }

private:
    bool ended() {
        if (incumbent_.settled()) {
            return true;
        }
        const std::pair standing(incumbent_.profit(), incumbent_.bound());
        const auto score = static_cast<model::Score>(standing.first);
        const auto bound = static_cast<model::Score>(standing.second);
        if (reports_) {
            meter_.context().report(score, bound, states_);
        }
        if ((goal_->gap > 0 || goal_->reaches) && standing != judged_) {
            judged_ = standing;
            met_ = goal_->met(incumbent_.outcome().selected, score, bound);
        }
        return met_;
    }

    void start_searches(std::initializer_list<Order> orders) {
        searches_.clear();
        for (const Order order : orders) {
            searches_.emplace_back(subproblem_, order, incumbent_, meter_);
        }
        searched_items_ = subproblem_.items.size();
    }

    void tighten() {
        if (tightened_at_ == incumbent_.profit()) {
            return;
        }
        const bool first_time = tightened_at_ < 0;
        tightened_at_ = incumbent_.profit();
        reduce_by_efficiency(subproblem_, incumbent_, meter_);
        reduce_by_counting(subproblem_, incumbent_, meter_);
        reduce_by_dominance(subproblem_, incumbent_, meter_);
        if (!incumbent_.settled() &&
            (first_time || 4 * subproblem_.items.size() < 3 * searched_items_)) {
            start_searches({Order::from_break, Order::dearest_first});
        }
    }

    /// Returns whether the table ran. It is the last resort when no search fits the memory.
    bool try_table() {
        if (method_ == Method::fastest) {
            const Table table(subproblem_, incumbent_, meter_);
            if ((searches_.empty() || table.seconds() < 2 * meter_.spent()) &&
                meter_.context().fits_memory(table.bytes())) {
                searches_.clear();
                meter_.spend(table.seconds());
                used_table_ = true;
                table.solve(incumbent_, meter_);
                return true;
            }
        }
        if (searches_.empty()) {
            meter_.require_memory(std::numeric_limits<double>::infinity());
        }
        return false;
    }

    void search_until(double spent) {
        while (!searches_.empty() && meter_.spent() < spent && !ended()) {
            const auto search = std::ranges::min_element(searches_, {}, &Search::seconds);
            double bytes = search->bytes_to_step() - search->bytes();
            for (const Search& any : searches_) {
                bytes += any.bytes();
            }
            if (meter_.context().fits_memory(bytes)) {
                states_ += search->state_count();
                search->step();
            } else {
                searches_.erase(std::ranges::max_element(searches_, {}, &Search::bytes));
            }
        }
    }

    Method method_;
    const Goal* goal_;
    bool reports_;
    Meter meter_;
    Incumbent incumbent_;
    Subproblem subproblem_;
    std::list<Search> searches_;
    /// The subproblem's size when the searches began.
    std::size_t searched_items_ = 0;
    /// The incumbent's profit at the last `tighten`.
    Profit tightened_at_ = -1;
    /// The profit and bound that the goal was last asked about, and its answer.
    std::pair<Profit, Profit> judged_{-1, -1};
    bool met_ = false;
    bool used_table_ = false;
    std::uint64_t states_ = 0;
};

}  // namespace

Result solve(const Problem& problem, Method method, const Goal& goal, Context& context,
             bool reports) {
    return Attack(method, goal, context, reports).run(problem);
}

Run run_fastest(Runner& runner, const Goal& goal) {
    const model::Instance& instance = runner.instance();
    const std::vector<Profit> profits = model::item_totals(instance.rows(), instance.item_count());
    Result result = solve({profits, instance.costs, instance.budget}, Method::fastest, goal,
                          runner.context(), true);
    return {combine(instance, std::move(result.outcome), {.selected = goal.start}),
            &find_algorithm(result.used_table ? "knapsack-dp" : "knapsack-core")};
}

}  // namespace fairknap::solvers::knapsack
