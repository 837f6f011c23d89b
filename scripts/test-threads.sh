#!/usr/bin/env bash
# Runs the tests of threads, batches and reproducibility under ThreadSanitizer, suppressing nothing.
# The sanitizer cannot see the synchronisation inside a packaged oneTBB, so this builds its own
# from the source folder $1, or from the distribution's source package.
set -euo pipefail
source_folder=${1:+$(realpath -e "$1")}
cd "$(dirname "$0")/.."
work=$PWD/build/tsan-tbb

# Asks the distribution's archive for the source, leaving the system's apt settings as they are.
fetch_source() {
    mkdir -p "$work"/{lists/partial,parts,download}
    # shellcheck disable=SC2016
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' \
        "Origin: $(sed -n 's/^ID=\(.\)/\U\1/p' /etc/os-release)" | sort -u >"$work/sources.list"
    local apt_get=(apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Cache="$work"
        -o Dir::Etc::SourceParts="$work/parts" -o Dir::State::Lists="$work/lists")
    "${apt_get[@]}" update
    (cd "$work/download" && "${apt_get[@]}" source --download-only onetbb)
    dpkg-source --extract "$work"/download/*.dsc "$work/source"
}

scripts/install-packages.sh @build @test dpkg-dev
if [[ ! -d $work/prefix ]]; then
    [[ -n $source_folder || -d $work/source ]] || fetch_source
    cmake -S "${source_folder:-$work/source}" -B "$work/build" -G Ninja --log-level=WARNING \
        -DCMAKE_BUILD_TYPE=RelWithDebInfo -DCMAKE_CXX_FLAGS_RELWITHDEBINFO='-O1 -g1 -DNDEBUG -w' \
        -DTBB_SANITIZE=thread -DTBB_TEST=OFF -DTBB_STRICT=OFF -DTBBMALLOC_BUILD=OFF \
        -DTBB_ENABLE_IPO=OFF -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON
    cmake --build "$work/build"
    cmake --install "$work/build" --prefix "$work/prefix" >/dev/null
fi

cmake --preset tsan -DCMAKE_PREFIX_PATH="$work/prefix" -DFAIRKNAP_COMMAND=OFF --log-level=WARNING
cmake --build --preset tsan --target parallel_tests batch_tests solvers_tests
ctest --test-dir build/tsan --output-on-failure --tests-regex '^(parallel|batch)$'
build/tsan/tests/solvers_tests --gtest_brief=1 --gtest_filter='*OnAnyThreads*'
