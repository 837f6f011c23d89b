#include "solvers/algorithm.hpp"

namespace fairknap::solvers {

Plan plan_single_crossing(const model::Instance& /*instance*/, Context& /*context*/) {
    return {.refusal = "it is not written yet"};
}

}  // namespace fairknap::solvers
