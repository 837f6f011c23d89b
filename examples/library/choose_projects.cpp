// Solves the election in a file, or a small one built in memory, under three rules.

#include <fairknap/fairknap.hpp>

#include <array>
#include <iostream>
#include <utility>

namespace {

fairknap::Election village_election() {
    fairknap::ElectionBuilder builder(fairknap::BallotKind::approval);
    const auto park = builder.add_item({.id = "park", .cost = 500});
    const auto pool = builder.add_item({.id = "pool", .cost = 500});
    const auto library = builder.add_item({.id = "library", .cost = 400});
    builder.set_budget(1000);
    builder.add_approvals(std::array{park, pool}, 50);
    builder.add_approvals(std::array{park}, 10);
    builder.add_approvals(std::array{library}, 40);
    return std::move(builder).build();
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const fairknap::Election election = argc > 1 ? fairknap::read(argv[1]) : village_election();
        for (const auto rule :
             {fairknap::Rule::ib, fairknap::Rule::diverse, fairknap::Rule::fair}) {
            const fairknap::Solution solution = fairknap::solve(election, rule, {.time_limit = 10});
            std::cout << to_string(rule) << " (" << to_string(solution.status) << "):";
            for (const std::string& id : solution.selected) {
                std::cout << ' ' << fairknap::printable(id);
            }
            std::cout << '\n';
        }
    } catch (const fairknap::Error& error) {
        std::cerr << fairknap::printable(error.what()) << '\n';
        return 1;
    }
}
