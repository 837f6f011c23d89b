#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to CMake.
# With FAIRKNAP_DATA set to a folder of public elections, their known optima are checked too.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ -n ${FAIRKNAP_DATA:-} ]]; then
    # The tests run in another folder.
    FAIRKNAP_DATA=$(cd "$OLDPWD" && realpath -e "$FAIRKNAP_DATA")
fi
scripts/install-packages.sh @build @test
cmake --preset release -DBUILD_TESTING=ON --log-level=WARNING "$@"
cmake --build --preset release
ctest --preset release --parallel "$(nproc)"
