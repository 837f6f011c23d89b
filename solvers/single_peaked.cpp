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
#include "solvers/meter.hpp"
#include "solvers/tables/axis.hpp"
#include "solvers/tables/method.hpp"
#include "solvers/tables/table.hpp"

#include <memory>

namespace fairknap::solvers::tables::single_peaked {
namespace {

double seconds_to_fold(std::size_t arcs, const Layout& layout) {
    return 0.05e-9 * static_cast<double>(arcs) * layout.row_bytes();
}

Estimate estimate(const Axis& axis, const Layout& layout) {
    const std::size_t arcs = axis.arc_count(layout.limit().loss);
    const double bytes = (static_cast<double>(axis.size()) * layout.padded_row_bytes()) +
                         static_cast<double>(arcs * sizeof(kernels::SteppedRow));
    return {seconds_to_fold(arcs, layout) + seconds_to_touch(bytes), bytes + axis.bytes()};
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
    auto order =
        model::single_peaked_axis(instance.rows(), instance.item_count(), patience_of(context));
    if (!order) {
        return {.refusal = "the election is not single-peaked"};
    }
    const Losses losses(instance, context.tasks());
    const auto axis =
        std::make_shared<const Axis>(losses, std::move(*order), Meter(context).tasks());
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
