// Checking an order of n voters compares all pairs of the m items, 64 pairs to a machine word, in
// O(n m^2 / 64) time. Any part of a single-crossing profile is single-crossing, so ever larger
// samples go first, and a real election fails on its first few ballots.

#include "model/domains/corner.hpp"
#include "model/domains/pq_tree.hpp"
#include "model/domains/recognition.hpp"
#include "model/instance.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <iterator>
#include <numeric>

namespace fairknap::model {
namespace {

/// Some ballots, with utilities replaced by small levels in the same order.
struct CrossingSample {
    Rows rows;
    /// The items that the ballots list, renumbered, and one that stands for all the others.
    std::size_t item_count = 0;
    Utility top_level = 1;
};

void lower_to_levels(std::span<Utility> utilities) {
    if (utilities.empty() || std::ranges::max(utilities) <= 2 * std::ssize(utilities)) {
        return;
    }
    std::vector<Utility> sorted(utilities.begin(), utilities.end());
    std::ranges::sort(sorted);
    for (Utility& utility : utilities) {
        utility = 1 + (std::ranges::lower_bound(sorted, utility) - sorted.begin());
    }
}

std::optional<CrossingSample> take_sample(const Rows& rows, std::size_t count,
                                          std::size_t item_count, Patience& patience) {
    constexpr ItemIndex unlisted = UINT32_MAX;
    Order renumbered(item_count, unlisted);
    CrossingSample sample;
    Rows& taken = sample.rows;
    taken.items.reserve(rows.starts[count]);
    taken.utilities.reserve(rows.starts[count]);
    for (std::size_t index = 0; index < count; ++index) {
        const Row row = rows[index];
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            ItemIndex& item = renumbered[row.item(entry)];
            item = item == unlisted ? static_cast<ItemIndex>(sample.item_count++) : item;
            taken.items.push_back(item);
            taken.utilities.push_back(row.utility(entry));
        }
        const std::span<Utility> levels = std::span(taken.utilities).last(row.size());
        lower_to_levels(levels);
        for (const Utility level : levels) {
            sample.top_level = std::max(sample.top_level, level);
        }
        taken.starts.push_back(rows.starts[index + 1]);
        taken.weights.push_back(1);
        if (patience.runs_out_after(row.size())) {
            return std::nullopt;
        }
    }
    sample.item_count = std::min(sample.item_count + 1, item_count);
    return sample;
}

class CrossingSearch {
public:
    CrossingSearch(const CrossingSample& sample, Patience& patience)
        : sample_(&sample),
          patience_(&patience),
          tree_(sample.rows.size()),
          order_(tree_.order()),
          level_of_(sample.item_count),
          at_least_(sample.top_level + 1) {}

    std::optional<Order> run() {
        // Mostly the order of distance from an end is right, and the farthest voter is an end.
        constexpr std::size_t voters_worth_a_guess = 100;
        if (order_.size() >= voters_worth_a_guess &&
            !(sort_by_distance_from(0) && sort_by_distance_from(order_.back()))) {
            return std::nullopt;
        }
        const std::size_t groups = (sample_->item_count + group_size - 1) / group_size;
        for (std::size_t group = 0, clean = 0; clean < groups; group = (group + 1) % groups) {
            if (!compare_along_order(group * group_size)) {
                return std::nullopt;
            }
            ++clean;
            for (std::size_t index = 0; index < sample_->item_count * group_words; ++index) {
                const std::size_t item = index / group_words;
                const std::uint64_t returned = histories_[item].returned[index % group_words];
                if (returned == 0) {
                    continue;
                }
                clean = 0;
                // One rival of each word, and varied, since similar pairs teach the tree the same.
                const int turn = static_cast<int>(++turn_ * 37 % 64);
                const std::size_t bit = (std::countr_zero(std::rotr(returned, turn)) + turn) % 64;
                if (!require_pair(item,
                                  (group * group_size) + (64 * (index % group_words)) + bit)) {
                    return std::nullopt;
                }
            }
        }
        return order_;
    }

private:
    static constexpr std::size_t group_words = 4;
    static constexpr std::size_t group_size = 64 * group_words;
    /// A bit for each item of a group.
    using Rivals = std::array<std::uint64_t, group_words>;

    /// The rivals that so far have been at least as good as an item; those that then became
    /// worse; and those that came back, which breaks the order.
    struct History {
        Rivals seen{};
        Rivals left{};
        Rivals returned{};

        [[nodiscard]] History after(Rivals as_good) const {
            History next = *this;
            for (std::size_t word = 0; word < group_words; ++word) {
                next.returned[word] |= left[word] & as_good[word];
                next.left[word] |= seen[word] & ~as_good[word];
                next.seen[word] |= as_good[word];
            }
            return next;
        }
    };

    /// Orders the voters by how little their ranks correlate with those of `origin`. Each further
    /// pair on which a voter disagrees with it lowers that.
    bool sort_by_distance_from(std::uint32_t origin) {
        std::vector<double> origin_ranks;
        std::vector<double> ranks;
        std::vector<double> agreements(order_.size());
        find_mean_ranks(sample_->rows[origin], origin_ranks);
        for (std::size_t voter = 0; voter < agreements.size(); ++voter) {
            find_mean_ranks(sample_->rows[voter], ranks);
            agreements[voter] =
                std::inner_product(ranks.begin(), ranks.end(), origin_ranks.begin(), 0.0);
            if (patience_->runs_out_after(ranks.size())) {
                return false;
            }
        }
        std::ranges::stable_sort(order_, std::greater{},
                                 [&](std::uint32_t voter) { return agreements[voter]; });
        return true;
    }

    /// Tied items share the mean of their places.
    void find_mean_ranks(const Row& row, std::vector<double>& ranks) {
        std::vector<std::uint32_t> below(at_least_.size() + 1);
        set_levels(row);
        for (const std::uint32_t level : level_of_) {
            ++below[level + 1];
        }
        std::partial_sum(below.begin(), below.end(), below.begin());
        ranks.resize(level_of_.size());
        std::ranges::transform(level_of_, ranks.begin(), [&](std::uint32_t level) {
            return 0.5 * (below[level] + below[level + 1]);
        });
    }

    /// Fills the histories for the group of rivals that starts at `first_rival`.
    bool compare_along_order(std::size_t first_rival) {
        histories_.assign(sample_->item_count, {});
        for (const std::uint32_t voter : order_) {
            rank_rivals(sample_->rows[voter], first_rival);
            const std::uint32_t* level = level_of_.data();
            const Rivals* at_least = at_least_.data();
            for (History& history : histories_) {
                history = history.after(at_least[*level++]);
            }
            if (patience_->runs_out_after(histories_.size())) {
                return false;
            }
        }
        return true;
    }

    void set_levels(const Row& row) {
        std::ranges::fill(level_of_, 0);
        for (std::size_t entry = 0; entry < row.size(); ++entry) {
            level_of_[row.item(entry)] = static_cast<std::uint32_t>(row.utility(entry));
        }
    }

    void rank_rivals(const Row& row, std::size_t first_rival) {
        set_levels(row);
        std::ranges::fill(at_least_, Rivals{});
        const std::size_t rivals = std::min(group_size, level_of_.size() - first_rival);
        for (std::size_t rival = 0; rival < rivals; ++rival) {
            at_least_[level_of_[first_rival + rival]][rival / 64] |= 1ULL << (rival % 64);
        }
        Rivals higher{};
        for (std::size_t level = at_least_.size(); level-- > 0;) {
            for (std::size_t word = 0; word < group_words; ++word) {
                higher[word] |= at_least_[level][word];
            }
            at_least_[level] = higher;
        }
    }

    /// Makes the voters who like `rival` at least as much as `item` consecutive.
    bool require_pair(std::size_t item, std::size_t rival) {
        if (columns_.size() == 0) {
            columns_ = transpose(sample_->rows, sample_->item_count);
        }
        lead_.assign(order_.size(), 0);
        for (const auto& [column, sign] : {std::pair(rival, 1), std::pair(item, -1)}) {
            const Row levels = columns_[column];
            for (std::size_t entry = 0; entry < levels.size(); ++entry) {
                lead_[levels.item(entry)] += sign * static_cast<int>(levels.utility(entry));
            }
        }
        const auto as_good = [&](std::uint32_t voter) { return lead_[voter] >= 0; };
        const auto run_end =
            std::find_if_not(std::ranges::find_if(order_, as_good), order_.end(), as_good);
        if (std::any_of(run_end, order_.end(), as_good)) {
            voters_.clear();
            std::ranges::copy_if(order_, std::back_inserter(voters_), as_good);
            if (!tree_.require(voters_)) {
                return false;
            }
            order_ = tree_.order();
        }
        return !patience_->runs_out_after(order_.size());
    }

    const CrossingSample* sample_;
    Patience* patience_;
    /// Made when the first pair breaks an order, since the first guess is mostly right.
    Rows columns_;
    PqTree tree_;
    Order order_;
    std::vector<History> histories_;
    /// For one voter: each item's level, and for each level the rivals that reach it.
    std::vector<std::uint32_t> level_of_;
    std::vector<Rivals> at_least_;
    std::vector<int> lead_;
    Order voters_;
    std::size_t turn_ = 0;
};

}  // namespace

std::optional<Order> single_crossing_order(const Rows& rows, std::size_t item_count,
                                           Patience patience) {
    if (rows.size() <= 2) {
        return PqTree(rows.size()).order();
    }
    if (has_long_ballots(rows) && !single_crossing_order(corner_of(rows), corner_items)) {
        return std::nullopt;
    }
    for (std::size_t wanted = 6;; wanted *= 6) {
        const std::size_t count = 3 * wanted > rows.size() ? rows.size() : wanted;
        const auto sample = take_sample(rows, count, item_count, patience);
        auto order = sample ? CrossingSearch(*sample, patience).run() : std::nullopt;
        if (!order || count == rows.size()) {
            return order;
        }
    }
}

}  // namespace fairknap::model
