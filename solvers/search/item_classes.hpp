#pragma once

#include "model/instance.hpp"
#include "model/passes/tasks.hpp"

#include <vector>

namespace fairknap::solvers::search {

/// For each item, the first item that is interchangeable with it but for its cost: swapping the two
/// changes no set's score. Such items have the same utilities on the ballots that they share with
/// others, and voters of their own of the same weight and utility.
[[nodiscard]] std::vector<ItemIndex> item_classes(const model::Instance& instance,
                                                  const model::Tasks& tasks);

}  // namespace fairknap::solvers::search
