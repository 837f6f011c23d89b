#pragma once

#include <fairknap/election.hpp>

#include "model/question.hpp"

#include <string>
#include <vector>

namespace fairknap::model {

/// Those of the candidates whose total score is under the election's threshold; none if it states
/// no threshold.
[[nodiscard]] ItemSet items_under_threshold(const Election& election, const Utilities& scores,
                                            ItemSet candidates);

/// A warning for each side condition that the set breaks.
[[nodiscard]] std::vector<std::string> broken_conditions(const Election& election,
                                                         const Utilities& scores,
                                                         const ItemSet& set);

}  // namespace fairknap::model
