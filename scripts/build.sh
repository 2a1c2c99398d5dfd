# shellcheck shell=bash
# Builds what is stale. Each step has a stamp that is dated when the step began, so a file that is
# edited during a build is still newer than the stamp afterwards.

stamps=$root/target/launcher
daemon_jar=$root/daemon/target/holdfast.jar
testchain_jar=$root/testchain/target/holdfast-testchain.jar
testchain_classpath=$root/testchain/target/classpath

# is_fresh STEP INPUT...: directories count as inputs too, which is how a deletion is noticed.
# A stamp holds the checkout's path, because the build's output does not survive being moved.
is_fresh() {
  local stamp=$stamps/$1
  [[ -f $stamp && $(<"$stamp") == "$root" ]] &&
    [[ -z $(cd "$root" && find "${@:2}" -newer "$stamp" -print -quit 2>/dev/null) ]]
}

contracts_are_fresh() {
  [[ -d $root/contracts/out ]] &&
    is_fresh contracts contracts/{src,scripts,foundry.toml,package.json,package-lock.json}
}

# Of web/src only the top, because the build itself writes to web/src/generated.
app_is_fresh() {
  [[ -f $root/web/target/app/index.html ]] &&
    is_fresh app "$stamps/contracts" web/{app,package.json,package-lock.json,vite.config.ts} \
      "$root"/web/src/*.ts
}

jars_are_fresh() {
  [[ -f $daemon_jar && -f $testchain_jar && -f $testchain_classpath ]] &&
    is_fresh jars "$stamps"/{contracts,app} pom.xml .mvn {contracts,testchain,daemon}/pom.xml \
      {testchain,daemon}/src/main sql
}

# step NAME TITLE DIRECTORY COMMAND...: shows progress, and the output only if the command fails.
step() {
  local stamp=$stamps/$1 log=$stamps/$1.log started=$SECONDS reported=$SECONDS child
  say "$2"
  rm -f "$stamp"
  printf '%s' "$root" >"$stamp.begun"
  (cd "$3" && exec "${@:4}") </dev/null >"$log" 2>&1 9>&- &
  child=$!
  trap 'kill "$child" 2>/dev/null; exit 130' INT
  trap 'kill "$child" 2>/dev/null; exit 143' TERM HUP
  while kill -0 "$child" 2>/dev/null; do
    sleep 0.2
    if ((SECONDS - reported >= 15)); then
      reported=$SECONDS
      say "  $((SECONDS - started)) s: $(tail -n 1 "$log" | cut -c 1-100)"
    fi
  done
  trap - INT TERM HUP
  wait "$child" || {
    tail -n 60 "$log" >&2
    fail "\`${*:4}\` failed in $3. The whole output is in $log."
  }
  mv "$stamp.begun" "$stamp"
}

# locked FUNCTION ARGUMENT...: one build at a time in a checkout.
locked() {
  require flock "util-linux (on macOS, \`brew install flock\`)"
  mkdir -p "$stamps" 2>/dev/null && [[ -w $stamps ]] ||
    fail "cannot write to $stamps. Build as the user who owns the checkout."
  exec 9>"$stamps/lock"
  flock --nonblock 9 || {
    say "Waiting for another build in this checkout"
    flock 9
  }
  "$@"
  exec 9>&-
}

# npm's own marker, which it writes last, also counts an install that somebody ran by hand.
install_packages() {
  require_node
  [[ $root/$1/node_modules/.package-lock.json -nt $root/$1/package-lock.json ]] ||
    step "npm-${1//\//-}" "Installing the npm packages of $1/" "$root/$1" \
      npm ci --ignore-scripts --include=dev --no-audit --no-fund
}

build_contracts() {
  install_packages contracts
  contracts_are_fresh || step contracts "Compiling the contracts" "$root/contracts" npm run build
}

build_app() {
  install_packages web
  app_is_fresh || step app "Building the web app" "$root/web" npm run build
}

# Maven rewrites a jar in place and never removes a resource. So a stack that is running is left
# with jars of its own, and migrations and the app are copied afresh in case a file was renamed.
prepare_for_maven() {
  local jar
  require mvn "Maven 3.8 or later"
  for jar in "$root"/*/target/holdfast*.jar "$root"/daemon/target/lib/holdfast*.jar; do
    if [[ -f $jar ]]; then
      cp -p "$jar" "$jar.copy" && mv "$jar.copy" "$jar"
    fi
  done
  rm -rf "$root"/daemon/target/classes/{db,webapp}
}

build_stale() {
  build_contracts
  build_app
  if ! jars_are_fresh; then
    prepare_for_maven
    step jars "Building Holdfast" "$root" mvn --batch-mode -Dmaven.test.skip=true package
  fi
}

build() {
  find_jdk
  contracts_are_fresh && app_is_fresh && jars_are_fresh || locked build_stale
}
