#pragma once

#include <fairknap/election.hpp>
#include <fairknap/options.hpp>

#include <string>

namespace fairknap::test {

struct SlowSolve {
    Election election;
    Rule rule = Rule::fair;
    Options options{};
};

/// A question that keeps the named algorithm busy for long enough to be stopped midway. Throws
/// `std::out_of_range` for an algorithm that has none yet.
[[nodiscard]] SlowSolve slow_solve(const std::string& algorithm);

}  // namespace fairknap::test
