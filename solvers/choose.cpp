#include "solvers/choose.hpp"

namespace fairknap::solvers {

Run run_automatically(Runner& runner, const Goal& goal) {
    return runner.run("branch-and-bound", goal);
}

}  // namespace fairknap::solvers
