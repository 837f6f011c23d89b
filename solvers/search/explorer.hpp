#pragma once

#include "parallel/tree_search.hpp"
#include "solvers/search/bound_knapsack.hpp"
#include "solvers/search/branching.hpp"
#include "solvers/search/incumbent.hpp"
#include "solvers/search/reducer.hpp"

namespace fairknap::solvers::search {

/// An open node: a subproblem with some more of its items decided.
struct Node {
    std::shared_ptr<Subproblem> parent;
    /// Empty for the root, which is the subproblem itself.
    Fixings fixings{};
    double bound = std::numeric_limits<double>::infinity();
    /// The branch that made the node, to learn from.
    std::optional<Decision> decision{};
};

using Stack = parallel::Frontier<Node>::Stack;

/// Optimal sets: `chosen` with any affordable subset of `idle`.
struct TieFamily {
    ItemSet chosen;
    ItemSet idle;
};

/// What all the tasks of a round read, and none changes.
struct Shared {
    const Objective* objective = nullptr;
    Context* context = nullptr;
    bool keeps_ties = false;
    /// From `item_classes`, or empty while the search is too short to repay finding them.
    std::vector<ItemIndex> classes{};
    BranchHistory history;
};

/// What one task of a round brings back.
struct Findings {
    Incumbent incumbent;
    std::vector<TieFamily> ties{};
    std::vector<Observation> observations{};
    std::uint64_t nodes = 0;
    /// In units of about one slot of a row pass.
    double work = 0;
};

/// Searches one stack depth first.
class Explorer {
public:
    Explorer(const Shared& shared, Findings& findings);

    /// Stops after about `quota` work, or at once if the context says so. Nothing open is lost.
    void explore(Stack& stack, double quota);

private:
    enum class Verdict : std::uint8_t { closed, shrink, branch, interrupted };

    void visit(Node node, Stack& stack);
    Verdict tighten(Subproblem& problem, bool near_root, double& bound, Fixings& fixings);
    Verdict fix_items(const Subproblem& problem, std::int64_t effort, Fixings& fixings);
    void propose_sets(const Subproblem& problem);
    void round_fractions(const Subproblem& problem);
    void try_set(const Subproblem& problem);
    void finish_leaf(const Subproblem& problem);
    void branch(std::shared_ptr<Subproblem> problem, Fixings fixings, double bound, Stack& stack);

    const Shared* shared_;
    Findings* findings_;
    Reducer reducer_;
    Relaxation relaxation_;
    BoundKnapsack knapsack_;
    std::vector<std::uint8_t> taken_;
    std::vector<std::uint8_t> last_tried_;
    std::vector<std::uint32_t> order_;
};

}  // namespace fairknap::solvers::search
