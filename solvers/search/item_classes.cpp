#include "solvers/search/item_classes.hpp"

#include "model/columns.hpp"
#include "model/value.hpp"

#include <algorithm>
#include <map>

namespace fairknap::solvers::search {

std::vector<ItemIndex> item_classes(const model::Instance& instance) {
    const model::Rows& rows = instance.rows();
    const model::Rows columns = model::transpose(rows, instance.item_count());
    std::map<std::vector<std::int64_t>, ItemIndex> first_with_signature;
    std::vector<ItemIndex> classes(instance.item_count());
    for (ItemIndex item = 0; item < instance.item_count(); ++item) {
        const model::Row column = columns[item];
        std::vector<std::int64_t> signature;
        std::vector<model::Level> own_voters;
        model::Utility linear_total = 0;
        for (std::size_t entry = 0; entry < column.size(); ++entry) {
            const std::size_t row = column.item(entry);
            if (instance.rule == Rule::ib ||
                (instance.rule == Rule::diverse && rows[row].size() == 1)) {
                linear_total += column.utility(entry) * rows.weights[row];
            } else if (rows[row].size() == 1) {
                own_voters.push_back({column.utility(entry), rows.weights[row]});
            } else {
                signature.insert(signature.end(),
                                 {static_cast<std::int64_t>(row), column.utility(entry)});
            }
        }
        // Negative, so that these cannot be mistaken for a row.
        for (const model::Level& level : model::make_histogram(std::move(own_voters))) {
            signature.insert(signature.end(), {-level.total, level.weight});
        }
        signature.push_back(linear_total);
        classes[item] = first_with_signature.try_emplace(std::move(signature), item).first->second;
    }
    return classes;
}

}  // namespace fairknap::solvers::search
