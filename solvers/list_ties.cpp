#include <fairknap/errors.hpp>
#include "solvers/ties.hpp"

namespace fairknap::solvers {

TieList list_ties(const model::Instance& /*instance*/, Context& /*context*/,
                  const TieRequest& /*request*/) {
    throw Refusal("--ties all is not written yet");
}

}  // namespace fairknap::solvers
