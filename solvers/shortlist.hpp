#pragma once

#include "model/presolve.hpp"
#include "solvers/meter.hpp"

#include <optional>

namespace fairknap::solvers {

struct Shortlist {
    /// It keeps an optimum, and the items of the given start and of `good_set`.
    model::Presolved reduced;
    /// Affordable, and in terms of the whole instance.
    model::ItemSet good_set;
};

/// Under `diverse`, a few voters have use for very few of thousands of items. Nothing for any other
/// instance, or if most items would stay.
[[nodiscard]] std::optional<Shortlist> make_shortlist(const model::Instance& instance,
                                                      const model::ItemSet& start,
                                                      const Meter& meter);

}  // namespace fairknap::solvers
