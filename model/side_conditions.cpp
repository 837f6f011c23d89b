#include "model/side_conditions.hpp"

#include "model/question.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace fairknap::model {
namespace {

template <class Belongs>
void check_group_budgets(const Election& election, const ItemSet& set,
                         const std::vector<GroupBudget>& budgets, const char* key, Belongs belongs,
                         std::vector<std::string>& warnings) {
    for (const GroupBudget& limit : budgets) {
        Decimal spent;
        for (const ItemIndex item : set) {
            if (belongs(election.items()[item], limit.group)) {
                spent = spent + election.items()[item].cost;
            }
        }
        if (spent > limit.budget) {
            warnings.push_back(fmt::format("the set spends {} on \"{}\", over its {} of {}",
                                           spent.to_string(), limit.group, key,
                                           limit.budget.to_string()));
        }
    }
}

}  // namespace

ItemSet items_under_threshold(const Election& election) {
    const std::optional<Decimal>& threshold = election.side_conditions().score_threshold;
    if (!threshold) {
        return {};
    }
    const Utilities utilities = utilities_of(election, {});
    const std::vector<Utility> totals = item_totals(*utilities.rows, election.items().size());
    ItemSet under;
    for (ItemIndex item = 0; item < totals.size(); ++item) {
        if (Decimal(totals[item], utilities.places + utilities.weight_places) < *threshold) {
            under.push_back(item);
        }
    }
    return under;
}

std::vector<std::string> broken_conditions(const Election& election, const ItemSet& set) {
    const SideConditions& conditions = election.side_conditions();
    std::vector<std::string> warnings;

    ItemSet ineligible;
    std::ranges::set_intersection(set, items_under_threshold(election),
                                  std::back_inserter(ineligible));
    if (conditions.score_threshold && !ineligible.empty()) {
        std::string ids;
        for (const std::string& id : ids_of(election, ineligible)) {
            ids += ids.empty() ? id : ", " + id;
        }
        warnings.push_back(fmt::format(
            "the set has items that score under the min_project_score_threshold of {}: {}; "
            "--apply-threshold excludes them",
            conditions.score_threshold->to_string(), ids));
    }

    const auto in_category = [](const Item& item, const std::string& group) {
        return std::ranges::find(item.categories, group) != item.categories.end();
    };
    const auto in_neighborhood = [](const Item& item, const std::string& group) {
        return item.neighborhood == group;
    };
    check_group_budgets(election, set, conditions.category_budgets, "budget_per_category",
                        in_category, warnings);
    check_group_budgets(election, set, conditions.neighborhood_budgets, "budget_per_neighborhood",
                        in_neighborhood, warnings);
    return warnings;
}

}  // namespace fairknap::model
