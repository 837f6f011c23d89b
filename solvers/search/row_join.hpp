#pragma once

#include "model/passes/tasks.hpp"
#include "solvers/search/row_set.hpp"

namespace fairknap::solvers::search {

/// The rows of all pieces, in order, which uses the pieces up. With `merges`, equal rows become
/// one.
[[nodiscard]] RowSet join_rows(std::span<RowSet> pieces, bool merges, const model::Tasks& tasks);

}  // namespace fairknap::solvers::search
