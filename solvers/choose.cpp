// `auto`. The tables take a time that is known in advance; the searches are usually quicker, but
// nothing says when they are not. So a search gets a capped effort first, and what it has found is
// the start of whatever comes next. Effort is counted work, so no clock or thread affects the pick.

#include "solvers/choose.hpp"

#include "model/domains/recognition.hpp"
#include "solvers/knapsack/knapsack.hpp"
#include "solvers/relay.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace fairknap::solvers {
namespace choosing {
namespace {

/// Algorithms that take turns get this many seconds of effort, more each time, up to the last.
constexpr double first_turn = 2e-3;
constexpr double turn_growth = 6;
constexpr double last_turn = 5;
/// With more distinct ballots than this, `permutations` rarely ends before the search does.
constexpr std::size_t most_voters_for_a_quick_walk = 13;

/// Real elections fail recognition within microseconds, so lasting some hundreds is promising.
bool may_have_order(decltype(model::single_peaked_axis) find_order,
                    const model::Instance& instance) {
    bool lasted = false;
    const model::Patience briefly([&] { return lasted = true; }, 25'000);
    return find_order(instance.rows(), instance.item_count(), briefly).has_value() || lasted;
}

/// What presolve, recognition and a greedy set take, as a multiple of a short search.
double planning_seconds(const Relay& relay, std::string_view table) {
    return std::max(relay.least_search_seconds() * (table == "single-crossing" ? 8 : 3),
                    first_turn);
}

/// The table with the least estimated time, among those that might repay their planning.
std::optional<Candidate> quickest_table(Runner& runner, const Relay& relay,
                                        const std::vector<std::string_view>& names) {
    std::optional<Candidate> best;
    for (const std::string_view name : names) {
        if (best && best->plan.seconds <= 3 * planning_seconds(relay, name)) {
            continue;
        }
        Candidate table(runner, name);
        if (!table.refused() && (!best || table.plan.seconds < best->plan.seconds)) {
            best = std::move(table);
        }
    }
    return best;
}

/// The tables worth planning, judged on the raw ballots, since a plan starts with a presolve.
std::vector<std::string_view> promising_tables(const model::Instance& instance) {
    constexpr std::size_t most_voters_for_subsets = 26;
    std::vector<std::string_view> names;
    if (instance.rows().size() <= most_voters_for_subsets) {
        names = {"permutations", "subsets"};
    }

    if (may_have_order(model::single_peaked_axis, instance)) {
        names.emplace_back("single-peaked");
    }
    if (may_have_order(model::single_crossing_order, instance)) {
        names.emplace_back("single-crossing");
    }
    return names;
}

/// `permutations` mostly ends far sooner than its estimate, so it takes turns with the search.
bool settled_by_walking(Runner& runner, Relay& relay, double table_seconds) {
    const double share =
        runner.instance().rows().size() <= most_voters_for_a_quick_walk ? 6 : 1.0 / 32;
    const double last = std::min(table_seconds / 4, last_turn);
    if (last <= first_turn) {
        return false;
    }
    const Candidate walk(runner, "permutations");
    if (relay.run(walk, share * first_turn / 12)) {
        return true;
    }
    for (double effort = first_turn; effort < last; effort *= turn_growth) {
        if (relay.search_until(effort / 2) || relay.run(walk, share * effort)) {
            return true;
        }
    }
    return false;
}

Run run_diverse(Runner& runner, const Goal& goal) {
    Relay relay(runner, goal);
    const double least = relay.least_search_seconds();
    // On a tiny election even a failed recognition would show.
    if (least < first_turn / 40 && relay.search_until(first_turn / 4)) {
        return relay.result();
    }
    const std::vector<std::string_view> names = promising_tables(runner.instance());
    if (names.empty()) {
        return relay.finish_with_search();
    }
    // The search first gets as long as planning a table would take.
    const bool few_voters = names.front() == "permutations";
    const double planning = planning_seconds(relay, names.front());
    if (!few_voters && relay.search_until(planning)) {
        return relay.result();
    }
    const std::optional<Candidate> table = quickest_table(runner, relay, names);
    const double table_seconds = table ? table->plan.seconds : unlimited;
    if ((few_voters && settled_by_walking(runner, relay, table_seconds)) ||
        (table_seconds > planning && relay.search_until(0.8 * table_seconds))) {
        return relay.result();
    }
    return table ? relay.finish_with(*table) : relay.finish_with_search();
}

Run run_fair(Runner& runner, const Goal& goal) {
    const model::Instance& instance = runner.instance();
    const std::size_t voters = instance.rows().size();
    if (voters > 16) {
        return runner.run(general_search, goal);
    }
    Relay relay(runner, goal);
    // Counting the items of a type pays when they have equal costs, or when types are large.
    std::array<std::string_view, 2> names{"utility-vectors", "item-types"};
    const bool large_types = instance.rows().all_ones() && instance.item_count() >> voters >= 64;
    if (large_types ||
        std::ranges::adjacent_find(instance.costs, std::not_equal_to{}) == instance.costs.end()) {
        std::ranges::reverse(names);
    }
    const Candidate first(runner, names[0]);
    const Candidate second(runner, names[1]);
    // One voter makes a plain knapsack. With more, the two lose their edge voter by voter.
    if (voters <= 1 && relay.run(first, unlimited)) {
        return relay.result();
    }
    const double share = voters <= 8 ? 4 : 0.5;
    const double opening =
        std::min((2 * first_turn) + (5e-6 * static_cast<double>(instance.item_count())), last_turn);
    for (double effort = opening; effort <= last_turn; effort *= turn_growth) {
        if (relay.run(first, share * effort) || relay.search_until(effort) ||
            relay.run(second, share * effort / 4)) {
            return relay.result();
        }
    }
    return relay.finish_with_search();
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
