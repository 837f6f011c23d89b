// `single-peaked`, for `diverse`.
//
// Along the axis, each set {a : u(a) >= t} of a voter is an interval, and a set of items loses the
// weight of the intervals that it misses. So with L(b, a) the weight of the intervals strictly
// between positions b and a, the prices of sets whose last item is a are
//
//     row[a] = min over b < a of row[b] after paying the cost c(a) and the loss L(b, a).
//
// L only grows as b recedes, so each row reads a band of rows, back to where L passes the cap.
//
// Time: O(m^2 W) for m items and rows of W cells, and O(m k W) with bands of k rows, plus a pass
// over the ballots. Memory: O(m (W + k)).

#include "model/domains/recognition.hpp"
#include "parallel/wavefront.hpp"
#include "solvers/tables/method.hpp"
#include "solvers/tables/table.hpp"

#include <memory>

namespace fairknap::solvers::tables::single_peaked {
namespace {

struct Interval {
    std::uint32_t first = 0;
    Loss weight = 0;
};

/// The items at positions 1 to m, between two free ends that nobody values.
class Axis {
public:
    Axis(const Losses& losses, model::Order items, Context& context)
        : instance_(&losses.instance()), items_(std::move(items)), ending_before_(size()) {
        const model::Order positions = model::positions_in(items_);
        const model::Rows& rows = instance_->rows();
        std::vector<model::Utility> along(size());
        Pacer pacer(context);
        for (std::size_t voter = 0; voter < rows.size() && !pacer.stopped_after(rows[voter].size());
             ++voter) {
            const model::Row row = rows[voter];
            std::size_t first = size();
            for (std::size_t entry = 0; entry < row.size(); ++entry) {
                const std::size_t position = positions[row.item(entry)] + 1;
                along[position] = rows.weights[voter] * row.utility(entry);
                first = std::min(first, position);
            }
            add_intervals(along, first, first + row.size(), losses.unit());
        }
    }

    [[nodiscard]] std::size_t size() const { return items_.size() + 2; }
    [[nodiscard]] std::size_t interval_count() const { return interval_count_; }
    [[nodiscard]] ItemIndex item(std::size_t position) const { return items_[position - 1]; }
    [[nodiscard]] model::Cost cost(std::size_t position) const {
        return position + 1 == size() ? 0 : instance_->costs[item(position)];
    }

    /// Calls `visit(a, first, starting)` for a = 1, 2, ... while it returns true. `first` is the
    /// least b with L(b, a) <= cap, and `starting[p]` weighs the intervals from p to before a.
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

    [[nodiscard]] std::size_t arc_count(Loss cap) const {
        std::size_t count = 0;
        scan(cap, [&](std::size_t position, std::size_t first, const auto& /*starting*/) {
            count += position - first;
            return true;
        });
        return count;
    }

private:
    /// Peels one voter's weighted utilities from the outside in, a level at a time.
    void add_intervals(const std::vector<model::Utility>& along, std::size_t first, std::size_t end,
                       model::Utility unit) {
        for (model::Utility level = 0; first < end; ++interval_count_) {
            const model::Utility next = std::min(along[first], along[end - 1]);
            ending_before_[end].push_back(
                {static_cast<std::uint32_t>(first), (next - level) / unit});
            level = next;
            while (first < end && along[first] == level) {
                ++first;
            }
            while (first < end && along[end - 1] == level) {
                --end;
            }
        }
    }

    const model::Instance* instance_;
    model::Order items_;
    std::vector<std::vector<Interval>> ending_before_;
    std::size_t interval_count_ = 0;
};

double seconds_to_fold(std::size_t arcs, const Layout& layout) {
    return 0.05e-9 * static_cast<double>(arcs) * layout.row_bytes();
}

Estimate estimate(const Axis& axis, const Layout& layout) {
    const std::size_t arcs = axis.arc_count(layout.limit().loss);
    const double bytes = (static_cast<double>(axis.size()) * layout.padded_row_bytes()) +
                         static_cast<double>(arcs * sizeof(kernels::SteppedRow));
    return {seconds_to_fold(arcs, layout) + seconds_to_touch(bytes),
            bytes + static_cast<double>(2 * axis.interval_count() * sizeof(Interval))};
}

class Solver {
public:
    Solver(const Axis& axis, const Layout& layout, Context& context)
        : axis_(&axis),
          layout_(&layout),
          context_(&context),
          table_(layout, axis.size(), context),
          arcs_(axis.size()) {}

    Found solve() {
        table_.make_start(0, *context_);
        const parallel::Wavefront wavefront(axis_->size() - 1, layout_->granules(),
                                            seconds_to_fold(link_rows(), *layout_));
        wavefront.run(context_->workers(), [this](const parallel::Tile& tile) { fill(tile); });
        return context_->should_stop() ? std::nullopt : trace();
    }

private:
    /// Lists each row's band, nearest first, and counts the entries.
    std::size_t link_rows() {
        std::size_t count = 0;
        Pacer pacer(*context_);
        axis_->scan(layout_->limit().loss, [&](std::size_t position, std::size_t first,
                                               const std::vector<Loss>& starting) {
            arcs_[position].reserve(position - first);
            Price price{axis_->cost(position), 0};
            for (std::size_t before = position; before-- > first;) {
                arcs_[position].push_back({table_.row(before), layout_->step(price)});
                price.loss += starting[before];
            }
            count += position - first;
            return !pacer.stopped_after(position - first);
        });
        return count;
    }

    void fill(const parallel::Tile& tile) {
        Pacer pacer(*context_);
        for (std::size_t strip = tile.first_column; strip < tile.end_column; ++strip) {
            for (std::size_t position = tile.first_row + 1; position <= tile.end_row; ++position) {
                const std::vector<kernels::SteppedRow>& arcs = arcs_[position];
                if (pacer.stopped_after(arcs.size())) {
                    return;
                }
                layout_->kernels().fold(table_.row(position), arcs.data(), arcs.size(),
                                        layout_->cells(strip, strip + 1));
            }
        }
    }

    [[nodiscard]] Found trace() const {
        std::size_t position = axis_->size() - 1;
        Price allowance = layout_->limit();
        allowance.loss = layout_->least_loss(table_.row(position), allowance.cost);
        if (allowance.loss > layout_->limit().loss) {
            return std::nullopt;
        }
        std::vector<ItemIndex> items;
        while (true) {
            for (const kernels::SteppedRow& arc : arcs_[position]) {
                --position;
                if (const Price left = allowance - layout_->price(arc.step);
                    layout_->allows(arc.cells, left)) {
                    allowance = left;
                    break;
                }
            }
            if (position == 0) {
                return items;
            }
            items.push_back(axis_->item(position));
        }
    }

    const Axis* axis_;
    const Layout* layout_;
    Context* context_;
    Table table_;
    std::vector<std::vector<kernels::SteppedRow>> arcs_;
};

Plan plan(const model::Instance& instance, Context& context) {
    if (std::string refusal = refusal_of(instance); !refusal.empty()) {
        return {.refusal = std::move(refusal)};
    }
    auto order = model::single_peaked_axis(instance.rows(), instance.item_count(),
                                           model::Patience([&] { return context.should_stop(); }));
    if (!order) {
        return plan_without_order("the election is not single-peaked", context);
    }
    const Losses losses(instance);
    const auto axis = std::make_shared<const Axis>(losses, std::move(*order), context);
    const auto solve = [axis, &context](const Layout& layout, double /*effort*/) {
        return Solver(*axis, layout, context).solve();
    };
    return plan_method(
        losses,
        {.estimate = [axis](const Layout& layout) { return estimate(*axis, layout); },
         .solve = solve},
        context);
}

}  // namespace
}  // namespace fairknap::solvers::tables::single_peaked

namespace fairknap::solvers {

Plan plan_single_peaked(const model::Instance& instance, Context& context) {
    return tables::single_peaked::plan(instance, context);
}

}  // namespace fairknap::solvers
