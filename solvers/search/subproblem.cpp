#include "solvers/search/subproblem.hpp"

namespace fairknap::solvers::search {

std::size_t Subproblem::bytes() const {
    const auto held = [](const auto&... arrays) {
        return ((arrays.capacity() * sizeof(arrays[0])) + ...);
    };
    return sizeof(*this) + held(chosen, idle, originals, costs, linear, starts, items, utilities,
                                weights, bases, x, duals);
}

double Subproblem::score_with(const Objective& objective,
                              std::span<const std::uint8_t> taken) const {
    double score = constant;
    for (std::size_t item = 0; item < item_count(); ++item) {
        score += taken[item] * linear[item];
    }
    const bool takes_best = objective.takes_best();
    for (std::size_t index = 0; index < row_count(); ++index) {
        Utility total = 0;
        for (std::size_t entry = starts[index]; entry < starts[index + 1]; ++entry) {
            const Utility gained = taken[items[entry]] * utility(entry);
            total = takes_best ? std::max(total, gained) : total + gained;
        }
        score += static_cast<double>(weights[index]) * objective.gain(bases[index], total);
    }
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
