#pragma once

// The vector type of the instruction set being compiled, for `*.simd.cpp` files alone.
//
// All code in those files belongs in `namespace fairknap::kernels::FAIRKNAP_SIMD_SET`. An inline
// function outside it, compiled here for AVX-512, could be picked by the linker for every caller.

#include "kernels/dispatch.hpp"

#include <cstddef>
#include <cstdint>

#ifdef FAIRKNAP_SIMD_ARCH
#include <xsimd/xsimd.hpp>
#endif

namespace fairknap::kernels::FAIRKNAP_SIMD_SET {

inline constexpr InstructionSet compiled_set = InstructionSet::FAIRKNAP_SIMD_SET;

#ifdef FAIRKNAP_SIMD_ARCH

template <class T>
using Batch = xsimd::batch<T, xsimd::FAIRKNAP_SIMD_ARCH>;

template <class T>
inline constexpr std::size_t lane_count = Batch<T>::size;

template <class T>
Batch<T> load(const T* source) {
    return Batch<T>::load_unaligned(source);
}

template <class T>
void store(T* target, Batch<T> values) {
    values.store_unaligned(target);
}

using xsimd::max;
using xsimd::min;
using xsimd::select;

#else

/// The scalar form runs the same source on one lane.
template <class T>
using Batch = T;

template <class T>
inline constexpr std::size_t lane_count = 1;

template <class T>
T load(const T* source) {
    return *source;
}

template <class T>
void store(T* target, T value) {
    *target = value;
}

template <class T>
T min(T left, T right) {
    return left < right ? left : right;
}

template <class T>
T max(T left, T right) {
    return left > right ? left : right;
}

template <class T>
T select(bool condition, T when_true, T when_false) {
    return condition ? when_true : when_false;
}

#endif

}  // namespace fairknap::kernels::FAIRKNAP_SIMD_SET
