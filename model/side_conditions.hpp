#pragma once

#include <fairknap/election.hpp>

#include "model/rows.hpp"

#include <string>
#include <vector>

namespace fairknap::model {

/// The items whose total score is under the election's threshold; none if it states no threshold.
[[nodiscard]] ItemSet items_under_threshold(const Election& election);

/// A warning for each side condition that the set breaks.
[[nodiscard]] std::vector<std::string> broken_conditions(const Election& election,
                                                         const ItemSet& set);

}  // namespace fairknap::model
