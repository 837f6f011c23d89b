#pragma once

#include "model/domains/recognition.hpp"
#include "solvers/tables/losses.hpp"

#include <cstdint>
#include <vector>

namespace fairknap::solvers::tables {

/// A single-peaked election as weighted intervals: the sets {a : u(a) >= t} of all its voters. The
/// items are at positions 1 to m, between two free ends that nobody values.
class Axis {
public:
    /// The positions from `first` to before an end that is known from where it is kept.
    struct Interval {
        std::uint32_t first;
        Loss weight;
    };

    Axis(const Losses& losses, model::Order items, const model::Tasks& tasks);

    [[nodiscard]] std::size_t size() const { return items_.size() + 2; }
    [[nodiscard]] ItemIndex item(std::size_t position) const { return items_[position - 1]; }
    [[nodiscard]] model::Cost cost(std::size_t position) const {
        return position + 1 == size() ? 0 : instance_->costs[item(position)];
    }
    /// The most memory that it has needed.
    [[nodiscard]] double bytes() const { return bytes_; }

    /// Calls `visit(a, first, starting)` for a = 1, 2, ... while it returns true. `first` is the
    /// least b such that the intervals strictly between b and a weigh at most `cap`, and
    /// `starting[p]` weighs the intervals from p to before a.
    template <class Visit>
    void scan(Loss cap, const Visit& visit) const {
        std::vector<Loss> starting(size());
        std::size_t first = 0;
        Loss between = 0;
        for (std::size_t position = 1; position < size(); ++position) {
            for (const Interval& interval : ending_before_[position]) {
                starting[interval.first] += interval.weight;
                between += interval.first > first ? interval.weight : 0;
            }
            while (between > cap) {
                between -= starting[++first];
            }
            if (!visit(position, first, starting)) {
                return;
            }
        }
    }

    /// The number of pairs b < a that `scan` gives.
    [[nodiscard]] std::size_t arc_count(Loss cap) const;

private:
    const model::Instance* instance_;
    model::Order items_;
    /// Each interval once.
    std::vector<std::vector<Interval>> ending_before_;
    double bytes_ = 0;
};

}  // namespace fairknap::solvers::tables
