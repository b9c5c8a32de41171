#!/usr/bin/env bash
# check-join.sh BUILD_FOLDER JOIN_FILE [CASE...]: compiles a student's Join.cpp against our classes,
# and says what is wrong with it on each golden case. `make check-join JOIN=FILE` calls this.
# Exits with 0 if all is well, 1 if not, and 2 if it could not check.
set -euo pipefail

refuse() {
  echo "Error: $1" >&2
  exit 2
}

[[ -n ${2:-} ]] || refuse "name the file to check: make check-join JOIN=path/to/Join.cpp"
join=${2/#\~\//$HOME/}
[[ -f $join && -r $join ]] || refuse "$join is not a file that can be read"
compiler=() compile_flags=() libraries=()
# shellcheck source=/dev/null
source "$1/tests/checker/settings.sh"
shift 2
golden=$(cd "$(dirname "$0")/../golden/ghj" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

build() {
  # A copy is compiled, since the original would include the course's headers that lie beside it.
  local name folder
  name=$(basename "$join")
  folder=$(cd "$(dirname "$join")" && pwd)
  mkdir "$work/source"
  cp "$join" "$work/source/"
  if ! (cd "$work/source" && "${compiler[@]}" "${compile_flags[@]}" -idirafter "$folder" \
    -c -x c++ "./$name" -o ../join.o); then
    echo "$join does not compile. The compiler's messages are above."
    echo "Here the constants get their values at run time, so they cannot be used in constexpr."
    exit 1
  fi
  if ! "${compiler[@]}" "$work/join.o" "${libraries[@]}" -o "$work/run_case"; then
    echo "$join does not link. It must define partition() and probe() as the course's Join.hpp"
    echo "declares them, outside any namespace, and no main()."
    exit 1
  fi
}

# Prints a line for each fault of the run that has just ended with status $1.
list_faults() {
  local stage signal=""
  stage=$(<"$work/stage")
  cat "$work/faults"
  if (($1 > 128)); then signal=$(kill -l "$1"); fi
  case $signal in
    "") [[ $stage == "done" && $1 == 0 ]] || echo "$stage ended the program, with exit status $1" ;;
    XCPU | ALRM | XFSZ) echo "$stage hangs: look for a loop that never ends" ;;
    SEGV | BUS) echo "$stage crashed (SIG$signal): look for a bad pointer or endless recursion" ;;
    ABRT) echo "$stage crashed (SIGABRT): look for an index out of range or a failed assert" ;;
    *) echo "$stage crashed (SIG$signal)" ;;
  esac
  if [[ -s $work/printed ]]; then
    local label="stray printing, which the course forbids"
    [[ $stage == "done" ]] || label="it printed"
    echo "$label: $(head -n 1 "$work/printed" | cut -c 1-400 | cat -v)"
  fi
}

check_case() {
  local constants=() words status=0
  read -ra words <<<"$(<"$golden/$1.args")"
  for ((i = 0; i < ${#words[@]}; i += 2)); do
    case ${words[i]} in
      --records-per-page) constants+=("RECORDS_PER_PAGE=${words[i + 1]}") ;;
      --mem-pages) constants+=("MEM_SIZE_IN_PAGE=${words[i + 1]}") ;;
    esac
  done
  echo "code outside any function" >"$work/stage"
  : >"$work/faults"
  # The outer redirection hides the shell's own report of a crash.
  {
    env -u RECORDS_PER_PAGE -u MEM_SIZE_IN_PAGE ${constants[@]+"${constants[@]}"} "$work/run_case" \
      "$golden/$1".{left,right} "$work"/{stage,faults} </dev/null >"$work/printed" 2>&1
  } 2>/dev/null || status=$?

  local faults
  faults=$(list_faults "$status")
  if [[ -z $faults ]]; then
    echo "ok    $1"
  else
    echo "FAIL  $1${constants[*]+ (${constants[*]})}"
    echo "      - ${faults//$'\n'/$'\n'      - }"
    failures=$((failures + 1))
  fi
}

build
if (($# == 0)); then
  for file in "$golden"/*.out; do set -- "$@" "$(basename "$file" .out)"; done
fi
failures=0
for name; do check_case "$name"; done
if ((failures > 0)); then
  printf '\n%s of %s cases fail. Their relations are in tests/golden/ghj.\n' "$failures" $#
  exit 1
fi
printf '\nAll %s cases pass.\n' $#
