#include "solvers/search/awake_rows.hpp"

#include "model/passes/stretches.hpp"
#include "model/row_sums.hpp"

#include <cstring>
#include <numeric>

namespace fairknap::solvers::search {
namespace {

constexpr float fixed_point_one = 256;

std::size_t list_awake_rows(const RowSet& rows, model::Stretch stretch, const std::uint32_t* shares,
                            std::uint32_t* awake) {
    const auto well_covered = static_cast<std::uint32_t>(1.3F * fixed_point_one);
    std::size_t count = 0;
    model::for_each_row_sum(
        stretch.of(rows.starts),
        [shares, items = rows.items.data()](std::uint32_t entry) { return shares[items[entry]]; },
        [&](std::size_t place, std::uint32_t cover) {
            const std::size_t row = stretch.first + place;
            awake[count] = static_cast<std::uint32_t>(row);
            count += static_cast<std::size_t>(cover < well_covered) |
                     static_cast<std::size_t>(rows.duals[row] > 0);
        });
    return count;
}

}  // namespace

double choose_awake_rows(const RowSet& rows, std::span<const float> x, const model::Tasks& tasks,
                         Buffer<std::uint32_t>& awake) {
    awake.resize(rows.size());
    const model::Stretches stretches(tasks, rows.starts);
    if (rows.shape != RowShape::cover || rows.size() == 0) {
        stretches.for_each([&](model::Stretch stretch) {
            std::iota(awake.data() + stretch.first, awake.data() + stretch.end, stretch.first);
        });
        return 0;
    }
    Buffer<std::uint32_t> shares(x.size());
    std::ranges::transform(x, shares.begin(), [](float share) {
        return static_cast<std::uint32_t>(share * fixed_point_one);
    });
    // Each stretch lists its rows at the start of its own part, and the lists are then closed up.
    std::vector<std::span<const std::uint32_t>> lists(stretches.count());
    const double weight = stretches.sum([&](model::Stretch stretch) {
        std::uint32_t* const list = awake.data() + stretch.first;
        lists[stretch.index] = {list, list_awake_rows(rows, stretch, shares.data(), list)};
        return std::reduce(rows.weights.data() + stretch.first, rows.weights.data() + stretch.end);
    });
    std::size_t count = 0;
    for (const std::span<const std::uint32_t> list : lists) {
        std::memmove(awake.data() + count, list.data(), list.size_bytes());
        count += list.size();
    }
    awake.resize(count);
    return weight;
}

}  // namespace fairknap::solvers::search
