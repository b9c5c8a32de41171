#!/usr/bin/env bash
# valgrind_test.sh BUILD_FOLDER: courses run students' programs under Valgrind, so ours must pass
# there too. Each command has to give the same output as without it.
set -euo pipefail
cd "$1"
export PATH=$PWD:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R data "$scratch"
cd "$scratch"

# check INPUT COMMAND...
check() {
  "${@:2}" <"$1" >expected
  valgrind --quiet --error-exitcode=99 --leak-check=full "${@:2}" <"$1" >found
  cmp expected found
}

check data/linhash/test.txt linhash.exe
check data/extsort/test.txt externalMergeSort.exe
check /dev/null GHJ data/ghj/left_rel.txt data/ghj/right_rel.txt

{ echo k,v && seq 20000 | sed 's/$/,x/'; } >table.csv
tr , '\t' <table.csv >pairs
check table.csv externalMergeSort.exe sort -S 64K --by k:num:desc
check /dev/null GHJ join table.csv table.csv --on k -S 64K --keep-order
linhash.exe index create index
check pairs linhash.exe index insert index --replace
echo "The programs pass under Valgrind."
