#!/usr/bin/env bash
# Installs what is missing, builds the command and solves the example election.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh @build
cmake --preset release -DBUILD_TESTING=OFF --log-level=WARNING
cmake --build --preset release

printf '\n$ build/release/fairknap solve examples/riverside.pb\n'
build/release/fairknap solve examples/riverside.pb
