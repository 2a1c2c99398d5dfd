#!/usr/bin/env bash
# Fuzzes the parsers with Jazzer. What it finds lands among the inputs that the tests replay.
set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
source "$root/scripts/prerequisites.sh"
source "$root/scripts/build.sh"

usage="Usage: scripts/fuzz.sh [SECONDS [cid | car | links | descriptor | duration | memo]...]"
[[ ${1:-60} =~ ^[1-9][0-9]*$ ]] || fail "$usage"
seconds=${1:-60}
parsers=("${@:2}")
((${#parsers[@]})) || parsers=(cid car links descriptor duration memo)

find_jdk
locked build_contracts
require mvn "Maven 3.8 or later"
cd "$root"
mvn --batch-mode --quiet -pl daemon -am test-compile dependency:build-classpath \
  -Dmdep.outputFile=target/fuzz-classpath
classpath=$root/daemon/target/test-classes:$root/daemon/target/classes:$(<daemon/target/fuzz-classpath)

status=0
for parser in "${parsers[@]}"; do
  case $parser in
    cid) target=fuzz.CidFuzzer ;;
    car) target=fuzz.CarFuzzer ;;
    links) target=fuzz.LinksFuzzer ;;
    descriptor) target=fuzz.DescriptorFuzzer ;;
    duration) target=fuzz.DurationFuzzer ;;
    memo) target=chain.solana.MemoFuzzer ;;
    *) fail "$usage" ;;
  esac
  kept=$root/daemon/src/test/fuzz/$parser
  work=$root/daemon/target/fuzz/$parser
  mkdir -p "$work/corpus"
  if nice "$JAVA_HOME/bin/java" -Xmx512m -XX:+EnableDynamicAgentLoading --enable-native-access=ALL-UNNAMED \
    -cp "$classpath" com.code_intelligence.jazzer.Jazzer "--target_class=dev.holdfast.$target" \
    '--instrumentation_includes=dev.holdfast.**:tools.jackson.core.**' "--reproducer_path=$work" \
    "-artifact_prefix=$kept/" "-max_total_time=$seconds" -timeout=60 \
    "$work/corpus" "$kept" >"$work/log" 2>&1; then
    say "$parser: $(grep '^Done' "$work/log")"
  else
    say "$parser: FAILED; see $work/log"
    status=1
  fi
done
exit "$status"
