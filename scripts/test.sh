# shellcheck shell=bash
# `holdfast test`: the short suites first, stopping at the first that fails.

test_usage() {
  cat <<'TEXT'
Usage: holdfast test [SUITE | TEST | MAVEN-OPTION]...
Install what the checks and tests need, then run them. With no argument, run them all.
  SUITE          contracts, web, solana or java; or quick, for the tests that need no stack
  TEST           a Java test, as Surefire names it: StackTest, 'StackTest#someMethod', 'Evm*'
  MAVEN-OPTION   anything that starts with a dash, such as -Dname=value
TEXT
}

test_package() {
  locked install_packages "$1"
  say "Testing $1/"
  (cd "$root/$1" && npm test)
}

prepare_for_java_tests() {
  install_packages web
  prepare_for_maven
  rm -rf "$root"/*/target/surefire-reports "$root/testchain/target/stacks"
}

# PackageTest packs the launcher's jars, and cannot build them while Maven is running.
# Error Prone runs inside the compiler, which Maven skips when an unchecked build left it classes.
test_java() {
  build
  locked prepare_for_java_tests
  rm -rf "$root"/*/target/{classes,test-classes,maven-status}
  say "Checking and testing the Java modules"
  (cd "$root" && mvn --batch-mode --no-transfer-progress -Pchecks "$@" spotless:check verify)
}

# Without the checks, for a quick turn. Most modules hold no match, so Maven cannot catch a typo.
test_java_matching() {
  [[ $1 != *Package* ]] || build
  locked prepare_for_java_tests
  (cd "$root" && mvn --batch-mode --no-transfer-progress "-Dtest=$1" \
    -Dsurefire.failIfNoSpecifiedTests=false "${@:2}" test)
  grep -qs '<testcase' "$root"/*/target/surefire-reports/*.xml || fail "no test matches $1."
}

test_quick() {
  local module
  find_jdk
  locked prepare_for_java_tests
  say "Testing the Java modules without a stack"
  (cd "$root" && mvn --batch-mode --no-transfer-progress -Dnot.quick.phase=none "$@" test)
  for module in testchain daemon; do
    grep -qs '<testcase' "$root/$module"/target/surefire-reports/*.xml ||
      fail "no quick test ran in $module/."
  done
  say "Testing web/ without a browser"
  (cd "$root/web" && npm run test:quick)
}

run_tests() {
  local argument suite suites=() options=() pattern=
  for argument in "$@"; do
    case $argument in
      -h | --help) test_usage && return ;;
      contracts | web | solana | java | quick) suites+=("$argument") ;;
      -Dtest=*) pattern+=${pattern:+,}${argument#-Dtest=} ;;
      -*) options+=("$argument") ;;
      *) pattern+=${pattern:+,}$argument ;;
    esac
  done
  if [[ -n $pattern ]]; then
    [[ " ${suites[*]-} " == *" java "* ]] || suites+=(java)
  elif ((${#suites[@]} == 0)); then
    suites=(contracts web solana java)
  fi

  if [[ " ${suites[*]} " == *" java "* ]]; then
    find_jdk
    require mvn "Maven 3.8 or later"
    require go "Go 1.26.5 or later"
    require_system pdfsig:poppler-utils promtool:prometheus systemd-analyze:systemd curl:curl jq:jq
  fi
  if [[ " ${suites[*]} " == *" web "* ]]; then
    require_system "${HOLDFAST_CHROMIUM:-chromium}:chromium"
  fi
  locked build_contracts
  for suite in "${suites[@]}"; do
    case $suite in
      quick) test_quick ${options[@]+"${options[@]}"} ;;
      solana) test_package testchain/solana ;;
      java) if [[ -n $pattern ]]; then
        test_java_matching "$pattern" ${options[@]+"${options[@]}"}
      else
        test_java ${options[@]+"${options[@]}"}
      fi ;;
      *) test_package "$suite" ;;
    esac
  done
  say "Passed in $SECONDS s: ${pattern:-${suites[*]}}"
}
