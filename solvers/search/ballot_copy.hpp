#pragma once

#include "solvers/search/subproblem.hpp"

namespace fairknap::solvers::search {

/// Gives a subproblem that has all the instance's items their ballots. One of a single item becomes
/// a linear term. The others are ordered by their first two items, so that neighbours share items
/// and a block of them needs fewer slots.
void copy_ballots(const model::Rows& rows, const Objective& objective, const model::Tasks& tasks,
                  Subproblem& whole);

}  // namespace fairknap::solvers::search
