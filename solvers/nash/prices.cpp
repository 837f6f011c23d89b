#include "solvers/nash/prices.hpp"

#include <algorithm>
#include <cmath>

namespace fairknap::solvers::nash {
namespace {

/// The item of one type that would be bought or sold next.
struct Margin {
    const Type* type = nullptr;
    Range* range = nullptr;
    Cost cost = 0;
    double profit_per_cost = 0;

    /// The share at which the items of this cost run out.
    [[nodiscard]] double buying_limit() const {
        return std::min(type->count_up_to(cost), range->most);
    }
    [[nodiscard]] double selling_limit() const {
        return std::max(type->count_up_to(cost - 1), range->least);
    }
    [[nodiscard]] double money_until(double limit) const {
        return std::abs(limit - range->share) * static_cast<double>(cost);
    }
};

class Market {
public:
    Market(const Types& types, std::span<const std::uint32_t> open, Cost room, Node& node,
           Prices& prices)
        : types_(&types),
          open_(open),
          node_(&node),
          prices_(&prices),
          unit_(static_cast<double>(types.instance().unit)),
          money_(static_cast<double>(room)),
          dust_(1e-13 * money_) {
        prices.totals.assign(types.voter_count(), 0);
        prices.slopes.resize(types.voter_count());
        prices.profits.resize(types.size());
        for (std::size_t index = 0; index < types.size(); ++index) {
            const Type& type = types[index];
            Range& range = node.ranges[index];
            range.share = std::clamp<double>(range.share, range.least, range.most);
            type.add_to(prices.totals, range.share);
            const auto whole = static_cast<Count>(range.share);
            money_ -= static_cast<double>(type.sums[whole] - type.sums[range.least]);
            money_ -= whole < range.most
                          ? (range.share - whole) * static_cast<double>(type.cost(whole))
                          : 0;
        }
    }

    void quote() {
        for (std::size_t voter = 0; voter < types_->voter_count(); ++voter) {
            prices_->totals[voter] = std::max(prices_->totals[voter], 0.0);
            prices_->slopes[voter] = types_->weight(voter) / (unit_ + prices_->totals[voter]);
        }
        best_ = {};
        worst_ = {.profit_per_cost = std::numeric_limits<double>::infinity()};
        for (const std::uint32_t index : open_) {
            quote_type(index);
        }
        prices_->of_cost = best_.profit_per_cost;
    }

    /// Returns false if no move is worth making.
    bool trade() {
        constexpr double tolerance = 1e-10;
        if (money_ < -dust_ && worst_.type != nullptr) {
            move(worst_, worst_.selling_limit(), -money_);
        } else if (money_ > dust_ && best_.type != nullptr) {
            move(best_, best_.buying_limit(), money_);
        } else if (best_.profit_per_cost > worst_.profit_per_cost * (1 + tolerance)) {
            const double buying_limit = best_.buying_limit();
            const double selling_limit = worst_.selling_limit();
            const double amount = std::min({best_.money_until(buying_limit),
                                            worst_.money_until(selling_limit), newton_step()});
            move(worst_, selling_limit, amount);
            move(best_, buying_limit, amount);
        } else {
            return false;
        }
        return true;
    }

private:
    void quote_type(std::uint32_t index) {
        const Type& type = (*types_)[index];
        Range& range = node_->ranges[index];
        double profit = 0;
        for (std::size_t entry = 0; entry < type.column.size(); ++entry) {
            profit += prices_->slopes[type.column.item(entry)] *
                      static_cast<double>(type.column.utility(entry));
        }
        prices_->profits[index] = profit;
        const auto margin_at = [&](Count place) {
            return Margin{&type, &range, type.cost(place),
                          profit / static_cast<double>(type.cost(place))};
        };
        const auto whole = static_cast<Count>(range.share);
        if (range.share < range.most) {
            const Margin next = margin_at(whole);
            best_ = next.profit_per_cost > best_.profit_per_cost ? next : best_;
        }
        if (range.share > range.least) {
            const Margin last = margin_at(range.share > whole ? whole : whole - 1);
            worst_ = last.profit_per_cost < worst_.profit_per_cost ? last : worst_;
        }
    }

    /// The money to shift, damped so that the score rises however steep the logarithms are.
    double newton_step() {
        change_.assign(types_->voter_count(), 0);
        best_.type->add_to(change_, 1 / static_cast<double>(best_.cost));
        worst_.type->add_to(change_, -1 / static_cast<double>(worst_.cost));
        double curvature = 0;
        double steepest_fall = 0;
        for (std::size_t voter = 0; voter < change_.size(); ++voter) {
            const double relative = change_[voter] / (unit_ + prices_->totals[voter]);
            curvature += types_->weight(voter) * relative * relative;
            steepest_fall = std::max(steepest_fall, -relative);
        }
        return 1 / ((curvature / (best_.profit_per_cost - worst_.profit_per_cost)) + steepest_fall);
    }

    /// Moves a share towards a limit by at most this much money.
    void move(const Margin& margin, double limit, double amount) {
        double& share = margin.range->share;
        const double most = amount / static_cast<double>(margin.cost);
        const double moved = amount >= margin.money_until(limit)
                                 ? limit
                                 : std::clamp(limit, share - most, share + most);
        margin.type->add_to(prices_->totals, moved - share);
        money_ -= (moved - share) * static_cast<double>(margin.cost);
        share = moved;
    }

    const Types* types_;
    std::span<const std::uint32_t> open_;
    Node* node_;
    Prices* prices_;
    double unit_;
    /// Unspent, or overspent if negative. Less than `dust_` counts as none.
    double money_;
    double dust_;
    Margin best_;
    Margin worst_;
    std::vector<double> change_;
};

}  // namespace

void find_prices(const Types& types, std::span<const std::uint32_t> open, Cost room,
                 std::size_t most_moves, Node& node, Prices& prices, Meter& meter) {
    double seconds_per_move = 6e-8 + (8e-9 * static_cast<double>(types.voter_count()));
    for (const std::uint32_t index : open) {
        seconds_per_move += 8e-9 + (1.5e-9 * static_cast<double>(types[index].column.size()));
    }
    Market market(types, open, room, node, prices);
    std::size_t moves = 0;
    do {
        meter.spend(seconds_per_move);
        market.quote();
    } while (moves++ < most_moves && market.trade());
}

}  // namespace fairknap::solvers::nash
