#include <fairknap/inspect.hpp>
#include <fairknap/results.hpp>

#include "io/results/json_object.hpp"

namespace fairknap {

std::string to_json(const Inspection& inspection, const std::string& file) {
    std::vector<std::string> voters;
    for (const std::size_t voter : inspection.voter_order.value_or(std::vector<std::size_t>{})) {
        voters.push_back(std::to_string(voter));
    }
    const auto& axis = inspection.item_axis;
    return results::JsonObject()
        .decimal("format", result_format)
        .text("file", file)
        .text("utility", to_string(inspection.utility))
        .decimal("items", inspection.items)
        .decimal("affordable_items", inspection.affordable_items)
        .decimal("affordable_cost", inspection.affordable_cost)
        .raw("budget", inspection.budget ? inspection.budget->to_string() : "null")
        .decimal("voters", inspection.voters)
        .decimal("distinct_ballots", inspection.distinct_ballots)
        .decimal("marks", inspection.marks)
        .boolean("single_peaked", axis.has_value())
        .raw("item_axis", axis ? results::json_strings(*axis) : "null")
        .boolean("single_crossing", inspection.voter_order.has_value())
        .raw("voter_order", inspection.voter_order ? results::json_array(voters) : "null")
        .texts("warnings", inspection.warnings)
        .finish();
}

}  // namespace fairknap
