#!/usr/bin/env bash
# Runs the command $1 on emulated processors without AVX-512 and without AVX, with every family of
# kernels, and expects the results that it gives here.
# shellcheck source=tests/setup/common.sh
source "$(dirname "$0")/common.sh"

command -v qemu-x86_64 >/dev/null || skip "qemu-user is not installed"
fairknap=$1
unset FAIRKNAP_SIMD
cp "$root/examples/riverside.pb" "$scratch/city"
"$fairknap" generate single-peaked --voters 30 --items 20 >"$scratch/peaked"
"$fairknap" generate single-crossing --voters 20 --items 20 >"$scratch/crossing"
"$fairknap" generate few-voters --voters 4 --items 16 >"$scratch/panel"

# Prints each case's chosen set, running the command under the given emulator, if any.
chosen_sets() {
    while read -r election rule algorithm; do
        "$@" "$fairknap" solve "$scratch/$election" --rule "$rule" --algorithm "$algorithm" --json \
            2>"$scratch/errors" | grep -o '"selected": [^]]*]' || {
            cat "$scratch/errors" >&2
            exit 1
        }
    done <<'END'
city fair branch-and-bound
city diverse branch-and-bound
city pav branch-and-bound
city fair greedy
panel ib knapsack-dp
panel ib knapsack-core
panel fair utility-vectors
panel diverse permutations
panel diverse subsets
peaked diverse single-peaked
crossing diverse single-crossing
END
}

chosen_sets >"$scratch/native"
for pair in Nehalem:sse2 Haswell:avx2; do
    emulator=(qemu-x86_64 -cpu "${pair%:*}")
    "${emulator[@]}" "$fairknap" --version 2>/dev/null | grep -F "(${pair#*:})"
    chosen_sets "${emulator[@]}" | diff "$scratch/native" -
done
