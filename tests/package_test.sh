#!/usr/bin/env bash
# package_test.sh BUILD_FOLDER: unpacks each package elsewhere, and uses it as its user would.
set -euo pipefail
packages=$(realpath "$1/packages")
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() { echo "$1" >&2 && exit 1; }

# expect TEXT COMMAND...: the command succeeds, and prints the text among its output.
expect() {
  local out
  out=$("${@:2}")
  grep -qF -- "$1" <<<"$out" || fail "no '$1' from ${*:2}: $out"
}

completions() {
  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
  _disktrio
  echo "${COMPREPLY[*]}"
}

# knows_options MAN_PAGE COMMAND...: each long option and subcommand that the command's --help lists
# is in its section of the man page, and is completed. Likewise for its subcommands.
knows_options() {
  local command=("${@:2}") heading=DESCRIPTION help section offered options verbs word
  ((${#command[@]} == 1)) || heading="\"${command[*]}\""
  help=$("${command[@]}" --help-all 2>/dev/null || "${command[@]}" --help)
  section=$(awk -v start=".SH $heading" '/^\.SH/ { on = $0 == start } on && /^\\fB/' "$1")
  section=${section//\\/}
  offered=" $(completions "${command[@]}" '') $(completions "${command[@]}" -) "
  options=$(sed -En 's/^ {2,6}(-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
  verbs=$(awk '/^[^ ]/ { on = /^Commands/ } on && /^  [^ ]/ { print $1 }' <<<"$help")
  for word in $options $verbs; do
    [[ $section =~ (fB|, )$word( |\[|fR) ]] || fail "the man page lacks ${command[*]} $word"
    [[ $offered == *" $word "* ]] || fail "completion lacks ${command[*]} $word"
  done
  for word in $verbs; do knows_options "$@" "$word"; done
}

try_prefix() (
  PATH=$1/bin:/usr/bin:/bin
  data=$1/share/doc/disktrio/data
  cd "$(mktemp -d "$scratch/work.XXXXXX")"
  if grep -rlF "$checkout" "$1"; then fail "these mention the checkout"; fi

  expect '| 1 13 || 17 |' linhash.exe --html linhash.html <"$data/linhash/test.txt"
  expect '| 1 2 | 3 4 |' externalMergeSort.exe --html sort.html <"$data/extsort/test.txt"
  expect 'disk id = 6' GHJ --html join.html "$data"/ghj/{left,right}_rel.txt
  for page in *.html; do expect '</html>' cat "$page"; done
  expect '1002,007,250' externalMergeSort.exe sort --by amount:num "$data/tables/orders.csv"
  expect 'Harbour Books' GHJ join "$data"/tables/{orders,customers}.csv --on customer
  linhash.exe index create demo.idx
  linhash.exe index insert demo.idx key value
  expect value linhash.exe index get demo.idx key

  expect 'linhash.exe index get' cat "$1/share/man/man1/linhash.exe.1"
  expect '\-\-numeric\-sort' cat "$1/share/man/man1/externalMergeSort.exe.1"
  expect 'GHJ paged join' cat "$1/share/man/man1/GHJ.1"
  expect '\fB\-\-left\-skip N' cat "$1/share/man/man1/GHJ.1"
  # shellcheck source=/dev/null
  source "$1/share/bash-completion/completions/GHJ"
  expect 'gen join' completions GHJ paged ''
  expect --left-on completions GHJ join a.csv --le
  expect --right-no-header completions GHJ join a.csv --right-n
  for program in linhash.exe externalMergeSort.exe GHJ; do
    knows_options "$1/share/man/man1/$program.1" "$program"
  done
  diff -r "$checkout/docs" "$1/share/doc/disktrio/docs"
)

mkdir "$scratch/tar"
tar -xzf "$packages"/disktrio-*.tar.gz -C "$scratch/tar" --strip-components 1
try_prefix "$scratch/tar"
dpkg-deb --extract "$packages"/disktrio_*.deb "$scratch/deb"
try_prefix "$scratch/deb/usr"
echo "Both packages work."
