#!/usr/bin/env bash
# Types the handouts' commands in each part's folder, in a copy of the checkout that Git has made
# as it would on Windows, and whose path has a space.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet --config core.autocrlf=true "$checkout" "$scratch/my clone"
export CMAKE_FLAGS=-DCMAKE_BUILD_TYPE=Debug

fail() { echo "$1" >&2 && exit 1; }

# try_part FOLDER EDIT BEFORE AFTER COMMAND: the command prints BEFORE, and after sed has made the
# EDIT to constants.hpp, AFTER.
try_part() (
  cd "$scratch/my clone/$1"
  make
  [[ $(bash -c "$5") == *"$3"* ]] || fail "$5 did not print $3"
  [[ -z $(git status --porcelain) ]] || fail "make in $1 left files that Git does not ignore"
  sed -e "$2" constants.hpp >edited && mv edited constants.hpp
  make -B
  [[ $(bash -c "$5") == *"$4"* ]] || fail "$5 did not print $4 after the edit"
  git checkout --quiet constants.hpp
  make clean
  [[ -z $(git status --porcelain --ignored .) ]] || fail "make clean left files in $1"
)

try_part linhash 's/MAX_BUCKET_SIZE = 2/MAX_BUCKET_SIZE = 3/' '| 1 13 || 17 |' '| 1 13 17 |' \
  './linhash.exe < test.txt'
[[ ! -e "$scratch/my clone/build/GHJ" ]] || fail "make in linhash built another program"
try_part extsort 's/ PAGE_SIZE = 64/ PAGE_SIZE = 32/' '| 1 2 | 3 4 |' '| 1 | 2 | 3 |' \
  './externalMergeSort.exe < test.txt'
try_part ghj 's/RECORDS_PER_PAGE = 32/RECORDS_PER_PAGE = 2/' 'result: 1 pages' 'Page 1 with' \
  './GHJ left_rel.txt right_rel.txt'

cd "$scratch/my clone"
echo stale >results.json
make check-join JOIN=missing RESULTS=results.json CMAKE_FLAGS=--no-such-flag >/dev/null 2>&1 || true
[[ ! -s results.json ]] || fail "a failed build left an earlier student's results"
make check-join DIR=tests/checker/sample RESULTS=results.json
[[ $(<results.json) == *'"passed"'* && $(<results.json) != *'"failed"'* ]] ||
  fail "the sample join did not get full marks"

mkdir x86_64-conda-linux-gnu
BUILD=x86_64-conda-linux-gnu make -C ghj
[[ -z $(ls -A x86_64-conda-linux-gnu) ]] || fail "make took Conda's BUILD for a folder"
BUILD=x86_64-conda-linux-gnu make clean
[[ -d x86_64-conda-linux-gnu && ! -e build ]] || fail "make clean heeded Conda's BUILD"
make clean BUILD=docs
[[ -d docs ]] || fail "make clean removed a folder that make had not created"
BUILD=out make starter-sort MAIN=missing 2>/dev/null || true
[[ -d out ]] || fail "make ignored BUILD"
BUILD=out make clean
[[ ! -e out ]] || fail "make clean left a folder that make had created"
echo "The handouts' commands work."
