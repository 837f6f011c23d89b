#include "solvers/search/subproblem.hpp"

#include "model/row_sums.hpp"

namespace fairknap::solvers::search {

std::size_t Subproblem::bytes() const {
    const auto held = [](const auto&... arrays) {
        return ((arrays.capacity() * sizeof(arrays[0])) + ...);
    };
    return sizeof(*this) + held(chosen, idle, originals, costs, linear, starts, items, utilities,
                                weights, bases, x, duals);
}

void Subproblem::resize_rows(std::size_t rows, std::size_t entries, bool valued) {
    starts.resize(rows + 1);
    starts.front() = 0;
    weights.resize(rows);
    bases.resize(rows);
    duals.resize(rows);
    items.resize(entries);
    utilities.resize(valued ? entries : 0);
}

double Subproblem::score_with(const Objective& objective,
                              std::span<const std::uint8_t> taken) const {
    double score = constant;
    for (std::size_t item = 0; item < item_count(); ++item) {
        score += taken[item] * linear[item];
    }
    model::for_each_row_total(starts, items, utilities, taken, objective.takes_best(),
                              [&](std::size_t index, Utility total) {
                                  score += static_cast<double>(weights[index]) *
                                           objective.gain(bases[index], total);
                              });
    return score;
}

ItemSet Subproblem::set_with(std::span<const std::uint8_t> taken) const {
    ItemSet set = chosen;
    for (std::size_t item = 0; item < taken.size(); ++item) {
        if (taken[item] != 0) {
            set.push_back(originals[item]);
        }
    }
    std::ranges::sort(set);
    return set;
}

}  // namespace fairknap::solvers::search
