#pragma once

#include "model/question.hpp"
#include "model/value.hpp"

#include <compare>
#include <functional>
#include <string>
#include <string_view>

// Values in big integers, for when floating point cannot decide and for the user who asks.
namespace fairknap::model {

/// Compares the products of ((unit + total) / unit)^weight. Any weights are handled.
[[nodiscard]] std::strong_ordering compare_nash_products(const Histogram& left,
                                                         const Histogram& right, Utility unit);

/// Compares the sums of weight times the harmonic number of the total.
[[nodiscard]] std::strong_ordering compare_harmonic_sums(const Histogram& left,
                                                         const Histogram& right);

/// The value in the user's units, as an integer or a reduced "p/q". Throws `Refusal` if it is
/// irrational or has millions of digits.
[[nodiscard]] std::string exact_value(const Question& question, const Histogram& histogram);

/// A value that the user asks to reach.
struct Target {
    /// Every set that reaches the target scores at least this.
    Score least_score = 0;
    /// Exact. It borrows the question.
    std::function<bool(const Histogram&)> reached_by;
};

/// Throws `OptionError` unless the text is an integer, a decimal or "p/q".
void check_target(std::string_view text);
[[nodiscard]] Target make_target(const Question& question, std::string_view text);

}  // namespace fairknap::model
