# shellcheck shell=bash
# `holdfast package`: a tarball and a .deb of the same files.

# What `jdeps` finds in the jars, what they load by name, and jcmd and JFR for diagnosis.
runtime_modules=java.base,java.desktop,java.logging,java.management,java.naming,java.net.http
runtime_modules+=,java.rmi,java.security.jgss,java.sql,java.xml,jdk.charsets,jdk.jcmd,jdk.jfr
runtime_modules+=,jdk.management,jdk.management.jfr,jdk.net,jdk.security.auth,jdk.unsupported
runtime=$root/target/runtime

package_usage() {
  cat <<'TEXT'
Usage: holdfast package [--out DIR] [--no-build]
Build a .deb and a tarball for Linux x86-64, each with its own Java runtime, and print their paths.
  --out DIR    Where to put them (default: target/package in the checkout)
  --no-build   Fail if the jars are stale, instead of building them
TEXT
}

link_runtime() {
  local options=()
  [[ -x $runtime/bin/java ]] && cmp -s "$JAVA_HOME/release" "$stamps/runtime.jdk" &&
    is_fresh runtime scripts/package.sh && return
  # A JDK without jmods is linked from its own files, of which distributions replace cacerts.
  [[ -d $JAVA_HOME/jmods ]] || options+=(--ignore-modified-runtime)
  rm -rf "$runtime" "$stamps/runtime.jdk"
  step runtime "Linking the Java runtime" "$root" "$JAVA_HOME/bin/jlink" "${options[@]}" \
    --add-modules "$runtime_modules" --no-header-files --no-man-pages \
    --output "$runtime"
  "$runtime/bin/java" -Xshare:dump >>"$stamps/runtime.log" || fail "the linked runtime does not start."
  cp "$JAVA_HOME/release" "$stamps/runtime.jdk"
}

# manifest_value FOLDER KEY. A manifest folds its long lines.
manifest_value() {
  tr -d '\r' <"$1/META-INF/MANIFEST.MF" | sed -z 's/\n //g' | sed -n "s/^$2: //p"
}

# The manifest names the jars, because Maven leaves those of earlier builds in target/lib.
stage_program() {
  local home=$1 jar
  mkdir -p "$home/lib"
  cp "$daemon_jar" "$home"
  for jar in $(manifest_value "$work" Class-Path); do
    case $jar in
      *-binaries-darwin-* | *-binaries-windows-* | *-binaries-*-alpine-*) ;;
      *) cp "$root/daemon/target/$jar" "$home/lib" ;;
    esac
  done
  cp -r "$runtime" "$home/runtime"
  cp -r "$root/systemd/bin" "$home"
  cp "$root/scripts/java-options.sh" "$home/bin"
}

stage_units() {
  local unit
  for unit in "$root"/systemd/*.service; do
    install -D -m 644 "$root/systemd/sandbox.conf" "$1/${unit##*/}.d/sandbox.conf"
    cp "$unit" "$1"
  done
}

# The same paths as in the checkout, so that the manual's links hold.
stage_manual() {
  mkdir -p "$1"
  (cd "$root" && cp -r --parents -t "$1" README.md CHANGELOG.md LICENSE holdfast.example.yaml docs \
    systemd/{nginx.conf,monitoring} contracts/src web/examples)
}

stage_tarball() {
  cp -al "$work/deb/usr/lib/holdfast" "$1"
  stage_manual "$1"
  stage_units "$1/systemd"
}

# The runtime needs the C library that its JDK was built against.
oldest_libc() {
  grep -rhaoE 'GLIBC_2\.[0-9]+' "$runtime" --include='*.so' --include=java | cut -d _ -f 2 |
    sort -V | tail -n 1
}

stage_deb() {
  local tree=$work/deb debian=$root/systemd/debian
  stage_manual "$tree/usr/share/doc/holdfast"
  stage_units "$tree/usr/lib/systemd/system"
  install -D -m 644 "$debian/default" "$tree/etc/default/holdfast"
  mkdir "$tree/usr/bin" "$tree/DEBIAN"
  ln -s ../lib/holdfast/bin/holdfast "$tree/usr/bin/holdfast"
  cp "$debian"/{conffiles,postinst,prerm,postrm} "$tree/DEBIAN"
  sed "s/@VERSION@/$1/; s/@SIZE@/$(du -sk "$tree" | cut -f 1)/; s/@LIBC@/$(oldest_libc)/" \
    "$debian/control" >"$tree/DEBIAN/control"
  (cd "$tree" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
}

assemble() {
  local out=$1 work=$root/target/staging version name tarball deb packer
  link_runtime
  rm -rf "$work"
  mkdir -p "$work"
  (cd "$work" && "$JAVA_HOME/bin/jar" --extract --file "$daemon_jar" META-INF/MANIFEST.MF)
  version=$(manifest_value "$work" Implementation-Version)
  name=holdfast-$version-linux-amd64
  tarball=$name.tar.gz
  deb=holdfast_${version}_amd64.deb
  say "Packing Holdfast $version"
  stage_program "$work/deb/usr/lib/holdfast"
  stage_deb "$version"
  stage_tarball "$work/$name"
  chmod -R u=rwX,go=rX,g-s "$work"
  tar -C "$work" --owner=0 --group=0 --numeric-owner --sort=name -czf "$work/$tarball" "$name" &
  packer=$!
  dpkg-deb --root-owner-group -Zgzip -z6 --build "$work/deb" "$work/$deb" >/dev/null
  wait "$packer"
  mv "$work/$tarball" "$work/$deb" "$out"
  rm -rf "$work"
  (cd "$out" && sha256sum "$deb" "$tarball" >SHA256SUMS)
  printf '%s\n' "$out/$deb" "$out/$tarball"
}

run_package() {
  local out=$root/target/package may_build=yes
  while (($#)); do
    case $1 in
      -h | --help) package_usage && return ;;
      --no-build) may_build= ;;
      --out=?*) out=${1#--out=} ;;
      --out) (($# > 1)) || { package_usage >&2 && exit 2; } && out=$2 && shift ;;
      *) package_usage >&2 && exit 2 ;;
    esac
    shift
  done
  [[ $(uname -sm) == "Linux x86_64" ]] ||
    fail "the packages hold this machine's Java runtime, so build them on Linux x86-64."
  require dpkg-deb "dpkg"
  mkdir -p "$out" && [[ -w $out ]] || fail "cannot write to $out."
  find_jdk
  if [[ -n $may_build ]]; then
    build
  else
    contracts_are_fresh && app_is_fresh && jars_are_fresh ||
      fail "the jars are older than the sources. Any other \`./holdfast\` command builds them."
  fi
  locked assemble "$(readlink -f "$out")"
}
