#!/usr/bin/env bash
# The linker keeps one copy of each inline function. A copy compiled for AVX2 or AVX-512 could then
# run on a processor without it, unless its name is that instruction set's own.
# $1 and $2 are the AVX2 and the AVX-512 objects, separated by colons.
# shellcheck source=tests/setup/common.sh
source "$(dirname "$0")/common.sh"

check_objects() {
    IFS=: read -ra objects <<<"$2"
    nm --demangle --defined-only "${objects[@]}" >"$scratch/symbols"
    grep -q compiled_kernels "$scratch/symbols"
    if grep ' W ' "$scratch/symbols" | grep -vE "$1"; then
        echo "Other objects may share the functions above. Inline them, or move them into the set's namespace."
        return 1
    fi
}

check_objects 'kernels::avx2::|xsimd::avx2' "$1"
check_objects 'kernels::avx512::|xsimd::avx512' "$2"
