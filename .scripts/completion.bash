# shellcheck shell=bash
# Completes the commands and options of the disktrio programs, from their --help.

_disktrio() {
  local typed=${COMP_WORDS[COMP_CWORD]} command=("${COMP_WORDS[0]}") depth=1 help words
  while help=$("${command[@]}" --help 2>/dev/null); do
    words=$(sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")
    if ((depth >= COMP_CWORD)) || ! grep -qxF -- "${COMP_WORDS[depth]}" <<<"$words"; then break; fi
    command+=("${COMP_WORDS[depth++]}")
  done
  if [[ $typed == -* ]]; then
    if [[ $help == *--help-all* ]]; then help=$("${command[@]}" --help-all); fi
    words=$(sed -En 's/^  (-., |    )(--[a-z0-9-]*).*/\2/p' <<<"$help")
  elif ((depth < COMP_CWORD)); then
    words=
  fi
  # shellcheck disable=SC2207  # The bash of macOS has no mapfile.
  COMPREPLY=($(compgen -W "$words" -- "$typed"))
}

complete -o default -F _disktrio linhash.exe externalMergeSort.exe GHJ
