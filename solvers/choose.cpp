// `auto`. The tables take a time that is known in advance; the searches are usually quicker, but
// nothing says when they are not. So a search gets a capped effort first, and what it has found is
// the start of whatever comes next. Effort is counted work, so no clock or thread affects the pick.

#include "solvers/choose.hpp"

#include "model/domains/recognition.hpp"
#include "model/value.hpp"
#include "solvers/knapsack/knapsack.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace fairknap::solvers {
namespace choosing {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr std::string_view general_search = "branch-and-bound";

struct Candidate {
    const Algorithm* algorithm = nullptr;
    Plan plan;

    Candidate(Runner& runner, std::string_view name)
        : algorithm(&find_algorithm(name)), plan(runner.plan(*algorithm)) {}

    [[nodiscard]] double seconds() const { return plan.refusal.empty() ? plan.seconds : unlimited; }
};

/// Algorithms run in turn, each from the best set so far.
class Relay {
public:
    Relay(Runner& runner, const Goal& goal)
        : runner_(&runner), goal_(&goal), best_{{.selected = goal.start}} {}

    /// Whether nothing is left to do after the candidate has had this much effort.
    bool settled_by(const Candidate& candidate, double effort) {
        if (!candidate.plan.refusal.empty()) {
            return false;
        }
        keep(runner_->run(*candidate.algorithm, candidate.plan, next_goal(effort)));
        const Outcome& outcome = best_.outcome;
        return outcome.proven || effort >= goal_->effort || runner_->context().should_stop() ||
               goal_->met(outcome.selected, model::score_of(runner_->instance(), outcome.selected),
                          outcome.bound);
    }

    [[nodiscard]] Run result() { return std::move(best_); }

    /// Throws `Refusal` if the algorithm cannot run.
    [[nodiscard]] Run finish_with(std::string_view name) {
        keep(runner_->run(name, next_goal(unlimited)));
        return result();
    }

private:
    [[nodiscard]] Goal next_goal(double effort) const {
        Goal next = *goal_;
        next.start = best_.outcome.selected;
        next.effort = std::min(effort, goal_->effort);
        return next;
    }

    void keep(Run run) {
        if (best_.algorithm != nullptr) {
            run.outcome =
                combine(runner_->instance(), std::move(run.outcome), std::move(best_.outcome));
        }
        best_ = std::move(run);
    }

    Runner* runner_;
    const Goal* goal_;
    Run best_;
};

/// Real elections fail recognition within microseconds, so lasting a millisecond is promising.
bool may_have_order(decltype(model::single_peaked_axis) find_order,
                    const model::Instance& instance) {
    bool lasted = false;
    const model::Patience briefly([&] { return lasted = true; });
    return find_order(instance.rows(), instance.item_count(), briefly).has_value() || lasted;
}

/// The table with the least estimated time, or the first within `good_enough` seconds. Planning one
/// presolves the instance, so it is done only where a look at the raw ballots gives hope.
std::optional<Candidate> quickest_table(Runner& runner, double good_enough) {
    constexpr std::size_t most_voters_for_subsets = 26;
    const model::Instance& instance = runner.instance();
    std::optional<Candidate> best;
    const auto consider = [&](std::string_view name) {
        Candidate table(runner, name);
        if (table.seconds() < (best ? best->seconds() : unlimited)) {
            best = std::move(table);
        }
    };
    const auto searching = [&] { return !best || best->seconds() > good_enough; };
    if (may_have_order(model::single_peaked_axis, instance)) {
        consider("single-peaked");
    }
    for (const std::string_view name : {"permutations", "subsets"}) {
        if (searching() && instance.rows().size() <= most_voters_for_subsets) {
            consider(name);
        }
    }
    if (searching() && may_have_order(model::single_crossing_order, instance)) {
        consider("single-crossing");
    }
    return best;
}

Run run_diverse(Runner& runner, const Goal& goal) {
    constexpr double tiny_search = 50e-6;
    constexpr double negligible = 2e-3;
    Relay relay(runner, goal);
    const Candidate search(runner, general_search);
    if (search.seconds() < tiny_search && relay.settled_by(search, negligible / 2)) {
        return relay.result();
    }
    // A search's estimate is for a few nodes, and structured elections rarely let it off so
    // lightly.
    const double good_enough = std::max(negligible, 5 * search.plan.seconds);
    const std::optional<Candidate> table = quickest_table(runner, good_enough);
    if (table &&
        ((table->seconds() > good_enough && relay.settled_by(search, table->seconds() / 2)) ||
         relay.settled_by(*table, unlimited))) {
        return relay.result();
    }
    return relay.finish_with(general_search);
}

Run run_fair(Runner& runner, const Goal& goal) {
    constexpr std::size_t few_voters = 8;
    constexpr double first_effort = 5e-3;
    constexpr double last_effort = 1;
    Relay relay(runner, goal);
    const std::size_t voters = runner.instance().rows().size();
    if (voters == 1 && relay.settled_by({runner, "utility-vectors"}, unlimited)) {
        return relay.result();
    }
    for (double effort = first_effort; voters <= few_voters && effort < last_effort;) {
        for (const std::string_view name : {"item-types", "utility-vectors", "branch-and-bound"}) {
            if (relay.settled_by({runner, name}, effort)) {
                return relay.result();
            }
        }
        effort *= 8;
    }
    return relay.finish_with(general_search);
}

}  // namespace
}  // namespace choosing

Run run_automatically(Runner& runner, const Goal& goal) {
    switch (runner.instance().rule) {
        case Rule::ib:
            return knapsack::run_fastest(runner, goal);
        case Rule::diverse:
            return choosing::run_diverse(runner, goal);
        case Rule::fair:
            return choosing::run_fair(runner, goal);
        case Rule::pav:
            break;
    }
    return runner.run(choosing::general_search, goal);
}

}  // namespace fairknap::solvers
