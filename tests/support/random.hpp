#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace fairknap::test {

/// SplitMix64. The standard distributions differ between libraries, so a seed would too.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next() {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    /// From 0 to `count - 1`.
    std::size_t below(std::size_t count) { return next() % count; }
    /// Both ends included.
    std::int64_t between(std::int64_t low, std::int64_t high) {
        return low + static_cast<std::int64_t>(below(static_cast<std::size_t>(high - low) + 1));
    }
    bool one_in(std::size_t count) { return below(count) == 0; }

    template <class T>
    void shuffle(std::vector<T>& values) {
        for (std::size_t count = values.size(); count > 1; --count) {
            std::swap(values[count - 1], values[below(count)]);
        }
    }

private:
    std::uint64_t state_;
};

}  // namespace fairknap::test
