#pragma once

#include "model/passes/tasks.hpp"
#include "solvers/search/row_set.hpp"

#include <span>

namespace fairknap::solvers::search {

/// Lists the rows that are worth passing over at the fractional set `x`. A row of covers that is
/// well covered has a dual of 0: leaving it out is the same bound for less work, and lets the steps
/// be longer. Returns the weight of all the rows if they are covers, and else 0.
double choose_awake_rows(const RowSet& rows, std::span<const float> x, const model::Tasks& tasks,
                         Buffer<std::uint32_t>& awake);

}  // namespace fairknap::solvers::search
