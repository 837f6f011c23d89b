#include "kernels/dispatch.hpp"

#include <fairknap/errors.hpp>

#include <algorithm>
#include <cstdlib>
#include <string>

namespace fairknap::kernels {

std::vector<InstructionSet> supported_instruction_sets() {
    std::vector<InstructionSet> sets{InstructionSet::scalar};
#if defined(__x86_64__)
    // Unlike xsimd 8's detection, these builtins ask whether the system has enabled the registers.
    sets.push_back(InstructionSet::sse2);
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        sets.push_back(InstructionSet::avx2);
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512cd") &&
            __builtin_cpu_supports("avx512vl")) {
            sets.push_back(InstructionSet::avx512);
        }
    }
#elif defined(__aarch64__)
    sets.push_back(InstructionSet::neon);
#endif
    return sets;
}

}  // namespace fairknap::kernels

namespace fairknap {
namespace {

/// NEON is as wide as SSE2, so either name caps the other.
InstructionSet width_class(InstructionSet set) {
    return set == InstructionSet::neon ? InstructionSet::sse2 : set;
}

InstructionSet environment_cap() {
    const char* name = std::getenv("FAIRKNAP_SIMD");
    if (name == nullptr || *name == '\0') {
        return InstructionSet::avx512;
    }
    try {
        return parse_instruction_set(name);
    } catch (const OptionError& error) {
        throw OptionError(std::string("FAIRKNAP_SIMD: ") + error.what());
    }
}

}  // namespace

InstructionSet instruction_set(std::optional<InstructionSet> cap) {
    const InstructionSet widest =
        std::min(width_class(environment_cap()), width_class(cap.value_or(InstructionSet::avx512)));
    InstructionSet chosen = InstructionSet::scalar;
    for (const InstructionSet set : kernels::supported_instruction_sets()) {
        if (width_class(set) <= widest) {
            chosen = set;
        }
    }
    return chosen;
}

}  // namespace fairknap
