// `single-crossing`, for `diverse`.
//
// Along a single-crossing order, the voters for whom an item is the best of a set are consecutive,
// so each chosen item serves one block. With row[i] the prices of serving the first i voters, and
// running[a] those in which the current block is served by item a, voter i gives
//
//     running[a] = min(running[a], row[i - 1] after paying c(a)), after paying loss(i, a)
//     row[i]     = min over a of running[a].
//
// A path may pay for an item twice; dropping the repeat makes its set no worse.
//
// Time: O(n m W) for n distinct voters, m items and rows of W cells. Memory: O((n + m) W + n m).

#include "model/domains/recognition.hpp"
#include "model/passes/stretches.hpp"
#include "parallel/wavefront.hpp"
#include "solvers/meter.hpp"
#include "solvers/tables/method.hpp"
#include "solvers/tables/table.hpp"

#include <array>
#include <bit>
#include <memory>

namespace fairknap::solvers::tables::single_crossing {
namespace {

constexpr std::size_t least_items_in_group = 8;

double seconds_to_serve(double pairs, const Layout& layout) {
    return pairs * (layout.by_cost() ? 0.05e-9 * layout.row_bytes()
                                     : 5e-9 + (0.14e-9 * layout.row_bytes()));
}

Estimate estimate(const model::Instance& instance, const Layout& layout) {
    const auto voters = static_cast<double>(instance.rows().size());
    const auto items = static_cast<double>(instance.item_count());
    const double rows =
        voters + 2 + (layout.by_cost() ? items : (2 * items) + (items / least_items_in_group));
    const double bytes = (rows * layout.padded_row_bytes()) + (voters * items * sizeof(Loss));
    return {seconds_to_serve(voters * items, layout) + seconds_to_touch(bytes), bytes};
}

class Solver {
public:
    Solver(const Losses& losses, const model::Order& voters, const Layout& layout, Context& context)
        : costs_(&losses.instance().costs),
          layout_(&layout),
          context_(&context),
          table_(layout, voters.size() + 1, context),
          voter_count_(voters.size()),
          losses_(voters.size() * costs_->size()) {
        table_.make_start(0, context);
        const model::Tasks tasks = Meter(context).tasks();
        model::Stretches(tasks, voters.size(), costs_->size()).for_each([&](model::Stretch places) {
            for (std::size_t place = places.first; place < places.end; ++place) {
                losses.of_voter(voters[place],
                                std::span(losses_).subspan(place * costs_->size(), costs_->size()));
            }
        });
    }

    Found solve() {
        if (layout_->by_cost()) {
            fill_by_cost();
        } else {
            fill_by_loss();
        }
        return context_->should_stop() ? std::nullopt : trace();
    }

private:
    [[nodiscard]] const Loss* losses_of(std::size_t voter) const {
        return losses_.data() + (voter * costs_->size());
    }

    [[nodiscard]] double seconds_per_voter() const {
        return seconds_to_serve(static_cast<double>(costs_->size()), *layout_);
    }

    /// Running rows never shift here, so each strip of them stays in one core's cache.
    void fill_by_cost() {
        const std::size_t items = costs_->size();
        const Table running(*layout_, items + 1, *context_);
        const parallel::Wavefront wavefront(
            voter_count_, layout_->granules(),
            seconds_per_voter() * static_cast<double>(voter_count_));
        wavefront.run(context_->workers(), [&](const parallel::Tile& tile) {
            Pacer pacer(*context_);
            for (std::size_t strip = tile.first_column; strip < tile.end_column; ++strip) {
                std::byte* strips = running.row(0) + (strip * items * kernels::strip_bytes);
                for (std::size_t voter = tile.first_row; voter < tile.end_row; ++voter) {
                    if (pacer.stopped_after(items)) {
                        return;
                    }
                    layout_->kernels().serve(table_.row(voter + 1), table_.row(voter),
                                             {strips, costs_->data(), losses_of(voter), items},
                                             layout_->cells(strip, strip + 1));
                }
            }
        });
    }

    /// How one voter's work is cut: into pieces of columns, which need no merging, and where those
    /// would be too narrow to stream from memory, into groups of items as well.
    struct Cut {
        std::size_t pieces;
        std::size_t groups;
    };

    [[nodiscard]] Cut cut_by_loss() const {
        constexpr double least_seconds_per_task = 20e-6;
        constexpr std::size_t narrow_piece = 16;
        constexpr std::size_t wide_piece = 1024;
        const std::size_t strips = layout_->granules();
        auto tasks = static_cast<std::size_t>(1 + (seconds_per_voter() / least_seconds_per_task));
        if (tasks > 1) {
            // Pieces differ in their work, so each thread should get several.
            const std::size_t threads = context_->workers().concurrency();
            tasks = std::min(tasks, threads == 1 ? 1 : 4 * threads);
        }
        const std::size_t groups = std::min({std::bit_floor(1 + (tasks * narrow_piece / strips)),
                                             tasks, 1 + (costs_->size() / least_items_in_group)});
        const std::size_t at_once = std::min(tasks / groups, strips);
        return {at_once * (1 + (strips / (at_once * wide_piece))), groups};
    }

    /// Running rows shift with every voter here, so they alternate between two tables, and threads
    /// take one voter at a time. With several groups, each leaves its minimum in a partial row.
    void fill_by_loss() {
        const Cut cut = cut_by_loss();
        const std::size_t strips = layout_->granules();
        const auto cells_of = [&](std::size_t piece, std::size_t pieces) {
            return layout_->cells(strips * piece / pieces, strips * (piece + 1) / pieces);
        };
        const Table running(*layout_, 2 * costs_->size(), *context_);
        const Table partial(*layout_, cut.groups, *context_);
        std::vector<kernels::SteppedRow> partial_rows(cut.groups);
        for (std::size_t group = 0; group < cut.groups; ++group) {
            partial_rows[group].cells = partial.row(group);
        }
        const std::size_t merges =
            cut.groups == 1 ? 0 : std::min(strips, 1 + (cut.groups * strips / 128));
        for (std::size_t voter = 0; voter < voter_count_ && !context_->should_stop(); ++voter) {
            std::byte* const next = table_.row(voter + 1);
            const std::vector<ItemIndex> able = items_able_to_serve(voter);
            context_->workers().for_each(cut.groups * cut.pieces, [&](std::size_t task) {
                const std::size_t group = task / cut.pieces;
                const std::size_t first = able.size() * group / cut.groups;
                const std::size_t end = able.size() * (group + 1) / cut.groups;
                serve_by_loss(voter, std::span(able).subspan(first, end - first), running,
                              merges == 0 ? next : partial.row(group),
                              cells_of(task % cut.pieces, cut.pieces));
            });
            context_->workers().for_each(merges, [&](std::size_t piece) {
                layout_->kernels().fold(next, partial_rows.data(), cut.groups,
                                        cells_of(piece, merges));
            });
        }
    }

    [[nodiscard]] std::vector<ItemIndex> items_able_to_serve(std::size_t voter) const {
        std::vector<ItemIndex> able;
        for (ItemIndex item = 0; item < costs_->size(); ++item) {
            if (losses_of(voter)[item] <= layout_->limit().loss) {
                able.push_back(item);
            }
        }
        return able;
    }

    void serve_by_loss(std::size_t voter, std::span<const ItemIndex> items, const Table& running,
                       std::byte* least, kernels::CellRange cells) {
        const kernels::MinPlusKernels& kernels = layout_->kernels();
        const std::size_t strips =
            (cells.end - cells.begin) * kernels.cell_bytes / kernels::strip_bytes;
        const std::size_t no_offset = 0;
        kernels.fold(least, nullptr, 0, cells);
        Pacer pacer(*context_);
        for (const std::size_t item : items) {
            if (pacer.stopped_after(strips)) {
                return;
            }
            const Loss loss = losses_of(voter)[item];
            const std::array<kernels::SteppedRow, 2> sources{
                {{table_.row(voter), layout_->step({(*costs_)[item], loss})},
                 {running.row((2 * item) + (voter % 2)), layout_->step({0, loss})}}};
            const bool was_running =
                voter > 0 && losses_of(voter - 1)[item] <= layout_->limit().loss;
            std::byte* now = running.row((2 * item) + ((voter + 1) % 2));
            kernels.fold(now, sources.data(), was_running ? 2 : 1, cells);
            kernels.relax({least, now, {}, &no_offset, 1}, cells);
        }
    }

    /// The last voters who are not yet traced, as one item would serve them.
    struct Block {
        ItemIndex item = 0;
        Price price{};
    };

    [[nodiscard]] Found trace() const {
        Price allowance = layout_->limit();
        allowance.loss = layout_->least_loss(table_.row(voter_count_), allowance.cost);
        if (allowance.loss > layout_->limit().loss) {
            return std::nullopt;
        }
        std::vector<ItemIndex> items;
        std::vector<Block> blocks;
        Pacer pacer(*context_);
        for (std::size_t voter = voter_count_; voter-- > 0;) {
            if (blocks.empty()) {
                for (ItemIndex item = 0; item < costs_->size(); ++item) {
                    blocks.push_back({item, {(*costs_)[item], 0}});
                }
            }
            if (pacer.stopped_after(blocks.size())) {
                return std::nullopt;
            }
            if (const std::optional<Block> closed = grow_blocks(blocks, voter, allowance)) {
                allowance = allowance - closed->price;
                items.push_back(closed->item);
                blocks.clear();
            }
        }
        return items;
    }

    /// Adds a voter to the front of each block, and returns the first that can start there. Drops
    /// those that lose too much even if their item were free, which is soon nearly all.
    std::optional<Block> grow_blocks(std::vector<Block>& blocks, std::size_t voter,
                                     Price allowance) const {
        const std::byte* const before = table_.row(voter);
        const Loss most = allowance.loss - layout_->least_loss(before, allowance.cost);
        std::size_t kept = 0;
        for (Block block : blocks) {
            block.price.loss += losses_of(voter)[block.item];
            if (block.price.loss <= most) {
                if (layout_->allows(before, allowance - block.price)) {
                    return block;
                }
                blocks[kept++] = block;
            }
        }
        blocks.resize(kept);
        return std::nullopt;
    }

    const std::vector<model::Cost>* costs_;
    const Layout* layout_;
    Context* context_;
    Table table_;
    std::size_t voter_count_;
    /// By place in the order, then by item.
    model::Buffer<Loss> losses_;
};

Plan plan(const model::Instance& instance, Context& context) {
    if (std::string refusal = refusal_of(instance); !refusal.empty()) {
        return {.refusal = std::move(refusal)};
    }
    auto order =
        model::single_crossing_order(instance.rows(), instance.item_count(), patience_of(context));
    if (!order) {
        return {.refusal = "the election is not single-crossing"};
    }
    const Losses losses(instance, context.tasks());
    const auto solve = [losses, voters = std::move(*order), &context](const Layout& layout,
                                                                      double /*effort*/) {
        return Solver(losses, voters, layout, context).solve();
    };
    return plan_method(
        losses,
        {.estimate = [&](const Layout& layout) { return estimate(instance, layout); },
         .solve = solve},
        context);
}

}  // namespace
}  // namespace fairknap::solvers::tables::single_crossing

namespace fairknap::solvers {

Plan plan_single_crossing(const model::Instance& instance, Context& context) {
    return tables::single_crossing::plan(instance, context);
}

}  // namespace fairknap::solvers
