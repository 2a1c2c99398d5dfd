# shellcheck shell=bash
# What the launcher needs from the machine, and what to say when it is missing.

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "holdfast: $*"
  exit 1
}

require() {
  command -v "$1" >/dev/null || fail "\`$1\` is not on the PATH. Install $2."
}

# Reads the release file, because starting a JVM to ask would slow down every command.
is_jdk_25() {
  [[ -x $1/bin/javac && -r $1/release && $(<"$1/release") =~ JAVA_VERSION=\"25[.\"-] ]]
}

# Exports JAVA_HOME. The default `java` is often older than a JDK 25 installed beside it.
find_jdk() {
  local home on_path
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null) || on_path=
  for home in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /usr/java/* /opt/java/* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home; do
    if is_jdk_25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done
  fail "found no JDK 25. Install one (\`apt install openjdk-25-jdk\`, \`sdk install java 25-tem\`," \
    "or Temurin 25 from adoptium.net), or set JAVA_HOME to the one you have."
}

require_node() {
  require node "Node.js 20 or later"
  require npm "npm, which comes with Node.js"
  local version
  version=$(node --version)
  [[ $version =~ ^v([0-9]+) ]] && ((BASH_REMATCH[1] >= 20)) ||
    fail "Node.js is $version. Install version 20 or later."
}

# require_system COMMAND:PACKAGE...: installs the Debian packages of the commands that are missing.
require_system() {
  local need missing=()
  for need in "$@"; do
    command -v "${need%%:*}" >/dev/null || missing+=("${need#*:}")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)) || [[ ! -f /etc/debian_version ]]; then
    fail "the tests need ${missing[*]}. On Debian, run this; elsewhere, its equivalent:
  sudo apt-get install --no-install-recommends ${missing[*]}"
  fi
  say "Installing ${missing[*]}"
  # A source that cannot be reached fails the update, though the others may have the packages.
  apt-get update -qq >&2 || true
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends \
    -o DPkg::Lock::Timeout=120 "${missing[@]}" >&2 || fail "could not install ${missing[*]}."
}
