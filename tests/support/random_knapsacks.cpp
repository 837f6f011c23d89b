#include "tests/support/random_knapsacks.hpp"

#include "tests/support/random.hpp"

#include <algorithm>
#include <utility>

namespace fairknap::test {
namespace {

/// A profit and a cost. `basis` seeds what all items of a knapsack share.
std::pair<std::int64_t, std::int64_t> draw_knapsack_item(Correlation correlation,
                                                         std::int64_t range, std::uint64_t basis,
                                                         Random& random) {
    const std::int64_t cost = random.between(1, range);
    const std::int64_t bonus = (range / 10) + 1;
    switch (correlation) {
        case Correlation::weak:
            return {std::max<std::int64_t>(cost + random.between(-bonus, bonus), 0), cost};
        case Correlation::strong:
            return {cost + bonus, cost};
        case Correlation::inverse:
            return {cost, cost + bonus};
        case Correlation::almost_strong:
            return {cost + bonus + random.between(0, (range / 200) + 1), cost};
        case Correlation::two_lines:
            return {cost + (bonus * (cost % 6 == 0 ? 3 : 2)), cost};
        case Correlation::equal:
            return {cost, cost};
        case Correlation::even_costs:
            return random.one_in(30) ? std::pair(cost / 2, cost) : std::pair(cost * 2, cost * 2);
        case Correlation::rounded:
            return {(cost + 2) / 3 * 3, cost};
        case Correlation::multiples: {
            Random shared(basis + random.below(3));
            const std::int64_t base = shared.between(1, bonus);
            const std::int64_t multiple = random.between(1, 10);
            return {multiple * (base + shared.between(0, bonus)), multiple * base};
        }
        case Correlation::halves: {
            const std::int64_t base = random.one_in(5) ? 0 : range >> random.between(1, 5);
            const std::int64_t noise = (range / 1000) + 2;
            return {base + random.between(1, noise), base + random.between(1, noise)};
        }
        default:
            return {random.between(0, range), cost - 1};
    }
}

}  // namespace

Knapsack random_knapsack(Correlation correlation, std::size_t items, std::int64_t range,
                         std::uint64_t seed) {
    Random random(seed);
    const std::uint64_t basis = random.next();
    Knapsack knapsack;
    std::int64_t total = 0;
    for (std::size_t item = 0; item < items; ++item) {
        const auto [profit, cost] = draw_knapsack_item(correlation, range, basis, random);
        knapsack.profits.push_back(profit);
        knapsack.costs.push_back(cost);
        total += cost;
    }
    knapsack.budget = correlation == Correlation::halves
                          ? range
                          : random.between(total / 10, total - (total / 4)) | 1;
    return knapsack;
}

std::int64_t textbook_optimum(const Knapsack& knapsack) {
    std::vector<std::int64_t> best(knapsack.budget + 1);
    for (std::size_t item = 0; item < knapsack.costs.size(); ++item) {
        const std::int64_t cost = knapsack.costs[item];
        const std::int64_t profit = knapsack.profits[item];
        for (std::int64_t room = knapsack.budget; room >= cost; --room) {
            best[room] = std::max(best[room], best[room - cost] + profit);
        }
    }
    return best.back();
}

}  // namespace fairknap::test
