#!/usr/bin/env bash
# Checks too slow for every change: the kernels compile for NEON, and another project can build and
# run the last commit through FetchContent.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh @build g++-aarch64-linux-gnu
mkdir -p build/neon
# Only xsimd's headers are wanted from this machine's include folder.
ln -sfn /usr/include/xsimd build/neon/xsimd
for source in kernels/*.simd.cpp kernels/dispatch.cpp; do
    echo "NEON: $source"
    aarch64-linux-gnu-g++ -std=c++20 -O2 -ffp-contract=off -Wall -Wextra -Werror -I. -Iinclude \
        -isystem build/neon -DFAIRKNAP_SIMD_SET=neon -DFAIRKNAP_SIMD_ARCH=neon64 \
        -c "$source" -o "build/neon/$(basename "$source").o"
done

CMAKE_GENERATOR=Ninja bash tests/setup/fetch_content.sh
echo "The kernels compile for NEON, and FetchContent works."
