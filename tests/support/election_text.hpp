#pragma once

#include <fairknap/election.hpp>

#include <string>

namespace fairknap::test {

/// All that bears on a result, in one line: "budget 5 | a=2 b=3 | 2x a b | 1x b". An item on a
/// ballot is followed by ":points" and "@rank" where the ballot has them.
inline std::string election_text(const Election& election) {
    std::string text =
        "budget " + (election.budget() ? election.budget()->to_string() : "none") + " |";
    for (const Item& item : election.items()) {
        text += " " + item.id + "=" + item.cost.to_string();
    }
    for (std::size_t index = 0; index < election.ballot_count(); ++index) {
        const Ballot ballot = election.ballot(index);
        text += " | " + ballot.weight.to_string() + "x";
        for (std::size_t entry = 0; entry < ballot.items.size(); ++entry) {
            text += " " + election.items()[ballot.items[entry]].id;
            if (!ballot.points.empty()) {
                text += ":" + Decimal(ballot.points[entry], election.point_places()).to_string();
            }
            if (!ballot.ranks.empty()) {
                text += "@" + std::to_string(ballot.ranks[entry]);
            }
        }
    }
    return text;
}

}  // namespace fairknap::test
