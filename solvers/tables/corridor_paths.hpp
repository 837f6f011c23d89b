#pragma once

#include "solvers/meter.hpp"
#include "solvers/tables/corridor.hpp"
#include "solvers/tables/toll.hpp"

namespace fairknap::solvers::tables {

struct NarrowCourse {
    /// It holds every optimal path, unless `relaxed` is a proof already.
    Course course;
    Relaxed relaxed;
};

/// Finds a toll for a single-crossing order of the voters, and the course that it leaves open.
[[nodiscard]] NarrowCourse narrow_course(const Losses& losses, const model::Order& voters,
                                         Meter& meter);

}  // namespace fairknap::solvers::tables
