#!/usr/bin/env bash
# run.sh BUILD_FOLDER SECONDS [TARGET...]: fuzzes each target for so long, under ASan and UBSan.
# The corpus and any failing input stay in BUILD_FOLDER/corpus.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath -m "$1")
seconds=$2
shift 2
(($# > 0)) || set -- text table dialect number date fold sort-keys choice-vector picture index malh

cmake -S "$source" -B "$build" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Sanitize \
  -DTRIO_SANITIZE=address,undefined,fuzzer-no-link >/dev/null
cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target fuzzer linhash_program
PATH=$build:$PATH

# Writes a target's seeds into the current folder.
seed() {
  case $1 in
    text)
      cp "$source/data/tables/customers.csv" utf8
      for encoding in UTF-16 UTF-32 WINDOWS-1252; do iconv -f UTF-8 -t $encoding utf8 >$encoding.csv; done
      for tool in gzip bgzip zstd xz bzip2; do
        if command -v $tool >/dev/null; then $tool <utf8 >csv.$tool; fi
      done
      ;;
    table)
      cp "$source"/data/tables/*.csv .
      printf 'sep=;\r\ntitle\r\na;b\r\n"x\r\n""y";1,5\r\n' >excel
      ;;
    dialect)
      printf '\0\0# x, y\nTitle\n\nb, a\n1, "x, y"\n,\n2, z,\n' >titles
      printf '\340\014#a\tb\r\nkg\r\nm\r\n1\t"5\\""\r\n# c\r\nTotal\r\nEnd' >margins
      printf '\030\023a   b\n'"'x y'"' 1 2\nz 3 \351\n' >aligned
      ;;
    number)
      printf '(%s1,234.50)' '$' >money
      printf '1 234,5e3 €' >spaced
      printf -- -inf >infinity
      printf '1,024.5 GiB' >size
      ;;
    date)
      printf 'Wed, 31 Jan 2024 09:00:00 GMT+1' >named
      printf '31/01/24 10:00:00.5 PM' >short
      printf 2024-01-31T10:00Z >iso
      printf '[31/Jan/2024:10:00:00 +0100]' >log
      printf -- -100:05:00.5 >duration
      ;;
    fold) printf 'Éé ß' >letters ;;
    sort-keys)
      printf -- '-k2.2b,3Vr -k1,1n -u\n-1.50 a1.tar.gz\n007 b~2\n' >keys
      printf -- '-t: -k1h -k2M -k3g -k1df\n2K:jan:1e5\n1M:Dec:nan\n' >orders
      printf -- '-nr\n12\n-7\n123456789012345678\n' >integers
      printf -- '--by=a:num:desc,2\na;b\n1.234,5;x\n1,234;"y"\nNA;\n-2e-9;\n' >table
      ;;
    choice-vector) printf 0,0:0,1:1,31:2,7 >vector ;;
    picture)
      # The first byte chooses the options.
      for scheme in linear extendible static; do
        (printf 0 && echo 1 13 17 2 -4 print | linhash.exe --scheme $scheme) >$scheme.txt
      done
      (printf 0 && echo 3 6 9 4 print | linhash.exe --buckets 3) >decimal
      (printf 1 && cat "$source/tests/golden/linhash/garcia_molina_extendible.start") >bits
      (printf 2 && echo a b c d e print | linhash.exe --string-keys --bucket-size 1) >words
      ;;
    index)
      for scheme in static extendible linear; do
        rm -f $scheme
        linhash.exe index create $scheme --scheme $scheme --page-size 512 --buckets 2 --bucket-entries 4
        (seq -f $'%g\tvalue' 12 && printf '3\t%0600d\n' 0) | linhash.exe index insert $scheme
      done
      ;;
    malh)
      # Two buckets and an overflow page, with the first split two tuples away.
      linhash.exe malh create R 8 2 0,0:1,0 >/dev/null
      seq -f "%g,a,b,c,d,e,f,$(printf %0150d 0)" 10 | linhash.exe malh insert -q R
      for choice in 0 1 2 4 6 7; do (printf %s $choice && cat R.info R.data R.ovflow) >relation-$choice; done
      rm R.*
      ;;
  esac
}

for target; do
  echo "Fuzzing $target for $seconds seconds"
  mkdir -p "$build/corpus/$target"
  cd "$build/corpus/$target"
  seed "$target"
  # Half of a run on stored files would go to the fuzzer's and the sanitizer's bookkeeping. To see
  # where a faulty block was allocated, run the failing input again by itself.
  case $target in
    index | malh) entropic=0 asan=malloc_context_size=2:quarantine_size_mb=8 ;;
    *) entropic=1 asan='' ;;
  esac
  FUZZ_TARGET=$target ASAN_OPTIONS=$asan:${ASAN_OPTIONS-} "$build/tests/fuzz/fuzzer" . \
    -max_total_time="$seconds" -timeout=20 -entropic="$entropic" \
    -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="../$target-"
done
