# Sourced by each test here: a scratch folder, and the checks that they share.
# shellcheck shell=bash disable=SC2034
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

skip() {
    echo "Skipped: $1"
    exit 77
}

# Runs a build of examples/library.
check_example() {
    diff <("$1") - <<'END'
ib (optimal): park pool
diverse (optimal): park library
fair (optimal): park library
END
    [[ $("$1" "$root/examples/riverside.pb" | grep -c '(optimal)') == 3 ]]
}
