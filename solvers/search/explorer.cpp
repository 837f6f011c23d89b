#include "solvers/search/explorer.hpp"

#include "solvers/search/tune.hpp"

#include <numeric>

namespace fairknap::solvers::search {
namespace {

/// Work, in slots of a row pass, of one scalar sweep over a subproblem's rows.
double sweep_work(const Subproblem& problem) {
    return static_cast<double>(problem.items.size() + (4 * problem.row_count()) +
                               problem.item_count());
}

double fixed_share(const Fixings& fixings) {
    return 1 - (static_cast<double>(std::ranges::count(fixings, Fix::free)) /
                static_cast<double>(fixings.size()));
}

}  // namespace

Explorer::Explorer(const Shared& shared, Findings& findings)
    : shared_(&shared),
      findings_(&findings),
      reducer_(*shared.objective, shared.keeps_ties),
      relaxation_(*shared.objective, *shared.context) {}

void Explorer::explore(Stack& stack, double quota) {
    while (!stack.empty() && findings_->work < quota && !findings_->incumbent.reaches_target()) {
        Node node = std::move(stack.back());
        stack.pop_back();
        if (node.bound >= findings_->incumbent.threshold()) {
            visit(std::move(node), stack);
        }
        if (shared_->context->should_stop()) {
            return;
        }
    }
}

/// Shrinks and bounds a node in turns, until it is closed or must be split.
void Explorer::visit(Node node, Stack& stack) {
    ++findings_->nodes;
    const bool is_root = !node.decision;
    std::shared_ptr<Subproblem> problem = std::move(node.parent);
    Fixings fixings = std::move(node.fixings);
    for (Verdict verdict = Verdict::shrink; verdict == Verdict::shrink;) {
        if (!fixings.empty()) {
            findings_->work += 3 * sweep_work(*problem);
            problem = reducer_.reduce(*problem, std::move(fixings));
        }
        if (!problem || problem->item_count() == 0) {
            if (problem) {
                finish_leaf(*problem);
            }
            return;
        }
        fixings.assign(problem->item_count(), Fix::free);
        verdict = tighten(*problem, is_root, node.bound, fixings);
        if (node.decision) {
            findings_->observations.push_back(
                {*node.decision, std::max(node.bound, findings_->incumbent.threshold()),
                 verdict == Verdict::closed});
            node.decision.reset();
        }
        if (verdict == Verdict::closed) {
            return;
        }
        if (verdict == Verdict::interrupted) {
            stack.push_back({.parent = problem, .bound = node.bound});
            return;
        }
        relaxation_.save();
    }
    branch(std::move(problem), std::move(fixings), node.bound, stack);
}

/// Lowers the bound for as long as that pays, then fixes what it can.
Explorer::Verdict Explorer::tighten(Subproblem& problem, bool near_root, double& bound,
                                    Fixings& fixings) {
    const Incumbent& incumbent = findings_->incumbent;
    relaxation_.load(problem);
    findings_->work += sweep_work(problem) + (2 * relaxation_.step_work());
    last_tried_.clear();
    const int steps = problem.row_count() == 0 ? 1 : static_cast<int>(TUNE(CHK, 4));
    const int most_checks = static_cast<int>(near_root ? TUNE(RMAX, 100) : TUNE(NMAX, 30));
    double previous = std::numeric_limits<double>::infinity();
    double pace = previous;
    for (int check = 1; check <= most_checks; ++check) {
        relaxation_.iterate(steps);
        findings_->work += steps * relaxation_.step_work();
        const double value = relaxation_.best().value;
        bound = std::min(bound, value);
        if (TUNE(LOG, 0) > (near_root ? 0 : 1))
            std::fprintf(stderr,
                         "m %zu rows %zu ent %zu work %.0f it %d bound %.3f inc %.3f t %.2f\n",
                         problem.item_count(), problem.row_count(), problem.items.size(),
                         relaxation_.step_work(), check * steps, value, incumbent.threshold(),
                         shared_->context->seconds() * 1e3);
        if (bound < incumbent.threshold()) {
            return Verdict::closed;
        }
        if (shared_->context->should_stop()) {
            return Verdict::interrupted;
        }
        pace = check <= 2 ? previous - value : 0.5 * (pace + previous - value);
        previous = value;
        if (problem.row_count() == 0 ||
            (check >= TUNE(MINC, 2) &&
             value - incumbent.threshold() > (near_root ? TUNE(RK, 30) : TUNE(NK, 10)) * pace &&
             (!near_root || !last_tried_.empty()))) {
            break;
        }
        if (near_root && check >= 2 && std::has_single_bit(static_cast<unsigned>(check))) {
            propose_sets(problem);
            const Verdict verdict = fix_items(problem, 0, fixings);
            if (verdict == Verdict::closed || fixed_share(fixings) >= TUNE(EARLY, 0.4)) {
                return verdict;
            }
            std::ranges::fill(fixings, Fix::free);
        }
        if (check >= TUNE(RF, 2) &&
            (std::has_single_bit(static_cast<unsigned>(check)) || check % 8 == 0)) {
            relaxation_.refresh();
        }
    }
    propose_sets(problem);
    const Verdict verdict = fix_items(
        problem, static_cast<std::int64_t>(TUNE(KE, 0.5) * relaxation_.step_work()), fixings);
    return verdict;
}

Explorer::Verdict Explorer::fix_items(const Subproblem& problem, std::int64_t effort,
                                      Fixings& fixings) {
    findings_->work += 20 * static_cast<double>(problem.item_count());
    if (!knapsack_.fix_items(findings_->incumbent.threshold(), effort, fixings)) {
        return Verdict::closed;
    }
    return fixed_share(fixings) >= TUNE(SHR, 0.25) ? Verdict::shrink : Verdict::branch;
}

/// Also loads the knapsack for `fix_items`.
void Explorer::propose_sets(const Subproblem& problem) {
    knapsack_.load(problem, relaxation_.best());
    if (shared_->keeps_ties) {
        return;
    }
    if (TUNE(HR, 1)) {
        round_fractions(problem);
        try_set(problem);
    }
    if (TUNE(HK, 1)) {
        knapsack_.best_set(static_cast<std::int64_t>(TUNE(BE, 0.1) * relaxation_.step_work()),
                           taken_);
        try_set(problem);
    }
}

/// Takes whatever fits, by falling fraction and then by falling profit for cost.
void Explorer::round_fractions(const Subproblem& problem) {
    const std::span<const float> x = relaxation_.x();
    const std::vector<double>& profits = relaxation_.best().profits;
    order_.resize(problem.item_count());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, [&](std::uint32_t left, std::uint32_t right) {
        if (x[left] != x[right]) {
            return x[left] > x[right];
        }
        const double left_rate = profits[left] / static_cast<double>(problem.costs[left]);
        const double right_rate = profits[right] / static_cast<double>(problem.costs[right]);
        return left_rate != right_rate ? left_rate > right_rate : left < right;
    });
    taken_.assign(problem.item_count(), 0);
    Cost room = problem.budget;
    for (const std::uint32_t item : order_) {
        if (problem.costs[item] <= room) {
            room -= problem.costs[item];
            taken_[item] = 1;
        }
    }
}

void Explorer::try_set(const Subproblem& problem) {
    const LinearBound& linear = relaxation_.best();
    Incumbent& incumbent = findings_->incumbent;
    const double at_most =
        std::inner_product(taken_.begin(), taken_.end(), linear.profits.begin(), linear.constant);
    if (!incumbent.may_matter(at_most) || taken_ == last_tried_) {
        return;
    }
    last_tried_ = taken_;
    findings_->work += sweep_work(problem);
    const double score = problem.score_with(*shared_->objective, taken_);
    if (incumbent.may_matter(score)) {
        incumbent.offer(problem.set_with(taken_), score);
    }
}

void Explorer::finish_leaf(const Subproblem& problem) {
    Incumbent& incumbent = findings_->incumbent;
    if (!incumbent.may_matter(problem.constant)) {
        return;
    }
    ItemSet set = problem.set_with({});
    if (!shared_->keeps_ties) {
        incumbent.offer(set, problem.constant);
    } else if (incumbent.ties_with(set, problem.constant)) {
        findings_->ties.push_back({std::move(set), problem.idle});
    }
}

void Explorer::branch(std::shared_ptr<Subproblem> problem, Fixings fixings, double bound,
                      Stack& stack) {
    const std::uint32_t item =
        choose_branch_item(*problem, fixings, relaxation_.best(), shared_->history);
    const float fraction = problem->x[item];
    Node without{problem, fixings, bound,
                 Decision{problem->originals[item], false, fraction, bound}};
    without.fixings[item] = Fix::out;
    exclude_dominated(*problem, item, *shared_->objective, shared_->classes, shared_->keeps_ties,
                      without.fixings);
    fixings[item] = Fix::in;
    Node with{problem, std::move(fixings), bound,
              Decision{problem->originals[item], true, fraction, bound}};
    const bool with_first = shared_->keeps_ties || fraction >= TUNE(UP, 0.3);
    stack.push_back(std::move(with_first ? without : with));
    stack.push_back(std::move(with_first ? with : without));
}

}  // namespace fairknap::solvers::search
