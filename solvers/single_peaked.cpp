#include "solvers/algorithm.hpp"

namespace fairknap::solvers {

Plan plan_single_peaked(const model::Instance& /*instance*/, Context& /*context*/) {
    return {.refusal = "it is not written yet"};
}

}  // namespace fairknap::solvers
