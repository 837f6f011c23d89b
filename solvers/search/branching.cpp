#include "solvers/search/branching.hpp"

#include <cmath>

namespace fairknap::solvers::search {

std::uint32_t choose_branch_item(const Fixings& fixings, const Relaxation& relaxation) {
    constexpr double merit_when_whole = 1e-4;
    std::uint32_t best = 0;
    double best_merit = -1;
    for (std::uint32_t item = 0; item < fixings.size(); ++item) {
        const double x = relaxation.x()[item];
        const double profit = relaxation.best().profits[item];
        const double merit = profit * profit * relaxation.curvature(item) *
                             ((x * x * std::sqrt(1 - x)) + merit_when_whole);
        if (fixings[item] == Fix::free && (best_merit < 0 || merit > best_merit)) {
            best = item;
            best_merit = merit;
        }
    }
    return best;
}

void exclude_lookalikes(const Subproblem& problem, std::uint32_t item,
                        std::span<const ItemIndex> classes, bool keeps_ties, Fixings& fixings) {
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
