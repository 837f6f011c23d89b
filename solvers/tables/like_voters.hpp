#pragma once

#include "solvers/tables/corridor.hpp"

namespace fairknap::solvers::tables {

/// The corridor's course, with neighbouring steps joined where they have one window and disagree
/// on no two of its items. Some item of any set is then best for them all.
[[nodiscard]] Course join_like_voters(const Corridor& corridor, const model::Tasks& tasks);

}  // namespace fairknap::solvers::tables
