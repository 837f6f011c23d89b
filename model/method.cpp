#include <fairknap/compare.hpp>

namespace fairknap {

std::string_view to_string(Method method) {
    switch (method) {
        case Method::ib:
            return "ib";
        case Method::diverse:
            return "diverse";
        case Method::fair:
            return "fair";
        case Method::greedy_by_votes:
            return "greedy-by-votes";
        case Method::recorded:
            break;
    }
    return "recorded";
}

}  // namespace fairknap
