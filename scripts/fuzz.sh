#!/usr/bin/env bash
# fuzz.sh [SECONDS [SAMPLE...]]: fuzzes each parser under ASan and UBSan, starting from its file in
# tests/fuzz/samples/. Needs Clang with libFuzzer. Corpora, logs and findings stay in build-fuzz/.
set -euo pipefail
cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.."
PATH=$PWD/.venv/bin:$PATH
seconds=${1:-120}
samples=("${@:2}")
((${#samples[@]})) || mapfile -t samples < <(ls tests/fuzz/samples)

[[ -f build-fuzz/build.ninja ]] ||
  CXX=${CXX:-clang++} meson setup build-fuzz -Dfuzz=true -Disa=scalar -Dtests=disabled \
    -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Db_ndebug=false \
    -Dcpp_args='-g1 -fsanitize=fuzzer-no-link -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
ninja -C build-fuzz tests/fuzz/fuzzer

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# A script names other files.
cp tests/fuzz/samples/* "$scratch"
status=0
for sample in "${samples[@]}"; do
  corpus=build-fuzz/corpus/$sample
  mkdir -p "$corpus"
  cp "tests/fuzz/samples/$sample" "$corpus"
  if FORCEBENCH_FUZZ_FILE=$scratch/$sample build-fuzz/tests/fuzz/fuzzer "$corpus" \
    -max_total_time="$seconds" -max_len=2048 -artifact_prefix="$corpus-" 2>"$corpus.log"; then
    echo "$sample: $(tail -n 1 "$corpus.log")"
  else
    echo "$sample: FAILED; see $corpus.log"
    status=1
  fi
done
exit $status
