#!/usr/bin/env bash
# Installs the build in $1, moves it, and builds an outside program with CMake and with pkg-config.
# shellcheck source=tests/setup/common.sh
source "$(dirname "$0")/common.sh"

prefix=$scratch/moved
cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$prefix"
"$prefix/bin/fairknap" solve "$root/examples/riverside.pb" | grep 'optimal (proven)'
if grep -rE '#include [<"](oneapi|tbb|xsimd|boost|fmt|nlohmann|model)/' "$prefix/include"; then
    echo "A public header includes a private dependency."
    exit 1
fi

cmake -S "$root/examples/library" -B "$scratch/outside" -DCMAKE_PREFIX_PATH="$prefix"
cmake --build "$scratch/outside"
check_example "$scratch/outside/choose_projects"

command -v pkg-config >/dev/null || skip "pkg-config is not installed"
PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name fairknap.pc)")${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
export PKG_CONFIG_PATH
read -ra flags < <(pkg-config --cflags --libs fairknap)
"${CXX:-c++}" -std=c++20 "$root/examples/library/choose_projects.cpp" "${flags[@]}" -o "$scratch/plain"
check_example "$scratch/plain"
