#include "solvers/search/branching.hpp"

#include "solvers/search/tune.hpp"

#include <cmath>

namespace fairknap::solvers::search {

void BranchHistory::record(const Observation& observation) {
    const Decision& decision = observation.decision;
    Side& side = sides_[(2 * std::size_t{decision.original}) + (decision.taken ? 1 : 0)];
    side.drop += std::max(decision.bound - observation.bound_after, 0.0);
    side.distance += decision.taken ? 1 - decision.fraction : decision.fraction;
}

double BranchHistory::expected(ItemIndex original, bool taken, double prior) const {
    const Side& side = sides_[(2 * std::size_t{original}) + (taken ? 1 : 0)];
    return (side.drop + prior) / (side.distance + 1);
}

std::uint32_t choose_branch_item(const Subproblem& problem, const Fixings& fixings,
                                 const LinearBound& bound, const BranchHistory& history) {
    std::uint32_t best = 0;
    double best_merit = -1;
    for (std::uint32_t item = 0; item < problem.item_count(); ++item) {
        if (fixings[item] != Fix::free) {
            continue;
        }
        const double x = problem.x[item];
        const double p = bound.profits[item];
        double merit =
            std::pow(p, TUNE(PP, 1)) * (std::pow(x, TUNE(PX, 1)) * (1 - x) + TUNE(PE, 1e-3));
        if (TUNE(PC, 0) > 0) {
            merit = history.expected(problem.originals[item], true, p * TUNE(PC, 0)) *
                    history.expected(problem.originals[item], false, p * TUNE(PC, 0)) *
                    (x * (1 - x) + TUNE(PE, 1e-3));
        }
        if (merit > best_merit) {
            best = item;
            best_merit = merit;
        }
    }
    return best;
}

void exclude_dominated(const Subproblem& problem, std::uint32_t item,
                       const Objective& /*objective*/, std::span<const ItemIndex> classes,
                       bool keeps_ties, Fixings& fixings) {
    for (std::uint32_t other = 0; other < problem.item_count() && !classes.empty(); ++other) {
        const bool no_cheaper = keeps_ties ? problem.costs[other] == problem.costs[item]
                                           : problem.costs[other] >= problem.costs[item];
        if (fixings[other] == Fix::free && no_cheaper &&
            classes[problem.originals[other]] == classes[problem.originals[item]]) {
            fixings[other] = Fix::out;
        }
    }
}

}  // namespace fairknap::solvers::search
