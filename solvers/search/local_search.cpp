#include "solvers/search/local_search.hpp"

#include <numeric>

namespace fairknap::solvers::search {

LocalSearch::LocalSearch(const Objective& objective, std::shared_ptr<const Subproblem> problem,
                         std::uint32_t seed)
    : objective_(&objective),
      problem_(std::move(problem)),
      column_starts_(problem_->item_count() + 1),
      occurrences_(problem_->items.size()),
      taken_(problem_->item_count()),
      margins_(problem_->linear),
      entry_margins_(problem_->items.size()),
      room_(problem_->budget),
      frozen_until_(problem_->item_count()),
      random_(seed + 1) {
    for (const std::uint32_t item : problem_->items) {
        ++column_starts_[item + 1];
    }
    std::partial_sum(column_starts_.begin(), column_starts_.end(), column_starts_.begin());
    std::vector<std::uint32_t> next = column_starts_;
    for (std::uint32_t row = 0; row < problem_->row_count(); ++row) {
        for (std::uint32_t entry = problem_->starts[row]; entry < problem_->starts[row + 1];
             ++entry) {
            occurrences_[next[problem_->items[entry]]++] = {row, entry};
        }
    }
    for (const Cost cost : problem_->costs) {
        per_cost_.push_back(1 / static_cast<double>(std::max<Cost>(cost, 1)));
    }
}

void LocalSearch::run(double quota, Incumbent& incumbent, Context& context) {
    const std::uint64_t patience = 20 * taken_.size();
    for (work_ = std::min(work_, quota) - quota; work_ < 0 && !context.should_stop();) {
        if (incumbent.score() > known_score_ || moves_ > last_gain_ + patience) {
            const bool stalled = incumbent.score() <= known_score_;
            jump_to(incumbent.set());
            for (std::uint32_t kicks = stalled ? random_below(taken_.size() / 4 + 1) : 0; kicks > 0;
                 --kicks) {
                move(random_below(taken_.size()));
            }
            known_score_ = incumbent.score();
            last_gain_ = moves_;
            run_best_ = score_;
        } else {
            move(best_to_add(problem_->budget).value_or(random_below(taken_.size())));
        }
        // The running score drifts, so it only says when a set is worth scoring afresh.
        constexpr double noticeably_more = 1 + 1e-12;
        if (score_ > run_best_ * noticeably_more) {
            run_best_ = score_;
            last_gain_ = moves_;
        }
        if (score_ > incumbent.score() * noticeably_more) {
            score_ = problem_->score_with(*objective_, taken_);
            incumbent.offer(problem_->set_with(taken_), score_);
            known_score_ = incumbent.score();
        }
    }
}

void LocalSearch::jump_to(const ItemSet& set) {
    room_ = problem_->budget;
    for (std::size_t item = 0; item < taken_.size(); ++item) {
        const bool take = problem_->costs[item] <= room_ &&
                          std::ranges::binary_search(set, problem_->originals[item]);
        taken_[item] = take ? 1 : 0;
        room_ -= take ? problem_->costs[item] : 0;
        frozen_until_[item] = 0;
    }
    margins_ = problem_->linear;
    std::ranges::fill(entry_margins_, 0);
    for (std::uint32_t row = 0; row < problem_->row_count(); ++row) {
        update_row(row);
    }
    score_ = problem_->score_with(*objective_, taken_);
    fill();
}

void LocalSearch::flip(std::uint32_t item) {
    const bool adding = taken_[item] == 0;
    taken_[item] = adding ? 1 : 0;
    score_ += adding ? margins_[item] : -margins_[item];
    room_ += adding ? -problem_->costs[item] : problem_->costs[item];
    for (std::uint32_t index = column_starts_[item]; index < column_starts_[item + 1]; ++index) {
        update_row(occurrences_[index].row);
    }
    const std::uint32_t tenure = adding ? 1 + random_below(3) : 2 + random_below(8);
    frozen_until_[item] = moves_ + tenure;
}

void LocalSearch::update_row(std::uint32_t row) {
    const Subproblem& problem = *problem_;
    const std::uint32_t start = problem.starts[row];
    const std::uint32_t end = problem.starts[row + 1];
    const auto weight = static_cast<double>(problem.weights[row]);
    const auto set_margin = [&](std::uint32_t entry, double margin) {
        margins_[problem.items[entry]] += (weight * margin) - entry_margins_[entry];
        entry_margins_[entry] = weight * margin;
    };
    Utility total = 0;
    Utility best = 0;
    Utility second = 0;
    for (std::uint32_t entry = start; entry < end; ++entry) {
        const Utility gained = taken_[problem.items[entry]] * problem.utility(entry);
        total += gained;
        second = std::max(second, std::min(best, gained));
        best = std::max(best, gained);
    }
    for (std::uint32_t entry = start; entry < end; ++entry) {
        const Utility utility = problem.utility(entry);
        const Utility own = taken_[problem.items[entry]] * utility;
        set_margin(entry, objective_->takes_best()
                              ? static_cast<double>(
                                    std::max<Utility>(utility - (own == best ? second : best), 0))
                              : objective_->gain(problem.bases[row] + total - own, utility));
    }
    work_ += (objective_->shape() == RowShape::log_sum ? 8 : 2.5) * (end - start + 2);
}

std::optional<std::uint32_t> LocalSearch::best_to_add(Cost room) {
    std::optional<std::uint32_t> best;
    double best_rate = 0;
    const std::uint32_t count = static_cast<std::uint32_t>(taken_.size());
    // Starting anywhere breaks ties at random.
    for (std::uint32_t left = count, item = random_below(count); left > 0;
         --left, item = item + 1 == count ? 0 : item + 1) {
        const double rate = margins_[item] * per_cost_[item];
        if (rate > best_rate && taken_[item] == 0 && problem_->costs[item] <= room &&
            frozen_until_[item] <= moves_) {
            best = item;
            best_rate = rate;
        }
    }
    work_ += count;
    return best;
}

std::optional<std::uint32_t> LocalSearch::best_to_drop(std::uint32_t kept) {
    std::optional<std::uint32_t> best;
    std::pair<bool, double> least{true, std::numeric_limits<double>::infinity()};
    const std::uint32_t count = static_cast<std::uint32_t>(taken_.size());
    const double per_excess = -1 / static_cast<double>(room_);
    for (std::uint32_t left = count, item = random_below(count); left > 0;
         --left, item = item + 1 == count ? 0 : item + 1) {
        if (taken_[item] == 0 || item == kept) {
            continue;
        }
        // Room beyond what is needed counts for half, since it may not be filled again.
        const double rate =
            margins_[item] * std::max(per_cost_[item], 0.5 * (per_cost_[item] + per_excess));
        const std::pair<bool, double> key{frozen_until_[item] > moves_, rate};
        if (key < least) {
            best = item;
            least = key;
        }
    }
    work_ += count;
    return best;
}

void LocalSearch::move(std::uint32_t added) {
    ++moves_;
    flip(added);
    while (room_ < 0) {
        flip(best_to_drop(added).value_or(added));
    }
    fill();
}

void LocalSearch::fill() {
    while (room_ > 0) {
        const std::optional<std::uint32_t> item = best_to_add(room_);
        if (!item) {
            return;
        }
        flip(*item);
    }
}

}  // namespace fairknap::solvers::search
