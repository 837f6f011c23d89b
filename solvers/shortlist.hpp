#pragma once

#include "solvers/algorithm.hpp"
#include "solvers/meter.hpp"

#include <optional>

namespace fairknap::solvers {

struct Shortlist {
    /// A good set and a bound, in terms of the whole instance.
    Outcome known{};
    /// It keeps an optimum, that set and the given start. Nothing if most items would stay.
    std::optional<model::Presolved> reduced{};
};

/// Under `diverse`, a few voters have use for very few of thousands of items. Nothing for any other
/// instance.
[[nodiscard]] std::optional<Shortlist> make_shortlist(const model::Instance& instance,
                                                      const model::ItemSet& start,
                                                      const Meter& meter);

}  // namespace fairknap::solvers
