#pragma once

#include <fairknap/options.hpp>

#include <vector>

namespace fairknap::kernels {

/// A family of kernels is a struct of function pointers. Its `*.simd.cpp` file is compiled once for
/// each instruction set, and each time specialises this function for `compiled_set`.
template <class Family, InstructionSet Set>
const Family& compiled_kernels();

/// The instruction sets that this processor can run, narrowest first.
[[nodiscard]] std::vector<InstructionSet> supported_instruction_sets();

/// A family's kernels for a supported instruction set.
template <class Family>
const Family& kernels_for([[maybe_unused]] InstructionSet set) {
#if defined(__x86_64__)
    if (set == InstructionSet::avx512) {
        return compiled_kernels<Family, InstructionSet::avx512>();
    }
    if (set == InstructionSet::avx2) {
        return compiled_kernels<Family, InstructionSet::avx2>();
    }
    if (set == InstructionSet::sse2) {
        return compiled_kernels<Family, InstructionSet::sse2>();
    }
#elif defined(__aarch64__)
    if (set == InstructionSet::neon) {
        return compiled_kernels<Family, InstructionSet::neon>();
    }
#endif
    return compiled_kernels<Family, InstructionSet::scalar>();
}

}  // namespace fairknap::kernels
