#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace fairknap {

/// An exact decimal number, `units / 10^places`, kept without trailing zeros after the point.
class Decimal {
public:
    constexpr Decimal() = default;

    /// Integers convert implicitly. Doubles do not, because most are not the decimal they look
    /// like.
    template <std::integral Integer>
    constexpr Decimal(Integer whole) : units_(static_cast<std::int64_t>(whole)) {
        if (std::cmp_greater(+whole, INT64_MAX)) {
            throw_too_large();
        }
    }

    Decimal(std::int64_t units, int places);

    /// Reads "12", "-0.5" or "1.5e3". Throws `InputError` for other text and for too many digits.
    [[nodiscard]] static Decimal parse(std::string_view text);

    [[nodiscard]] constexpr std::int64_t units() const noexcept { return units_; }
    [[nodiscard]] constexpr int places() const noexcept { return places_; }

    /// This number times `10^places`, or nothing if that is not a whole 64-bit number.
    [[nodiscard]] std::optional<std::int64_t> scaled(int places) const noexcept;

    /// Plain digits without an exponent, valid as a JSON number.
    [[nodiscard]] std::string to_string() const;
    [[nodiscard]] double to_double() const;

    friend bool operator==(const Decimal&, const Decimal&) = default;
    friend std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) noexcept;
    /// Throws `InputError` if the sum does not fit.
    friend Decimal operator+(const Decimal& left, const Decimal& right);

private:
    [[noreturn]] static void throw_too_large();

    std::int64_t units_ = 0;
    int places_ = 0;
};

}  // namespace fairknap
