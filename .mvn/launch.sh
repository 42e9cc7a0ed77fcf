# shellcheck shell=sh
# Sourced by ./evenhand and bench/run, which set $root to the checkout.
: "${root:?}"

need() {
  command -v "$1" >/dev/null 2>&1 || { echo "evenhand: $2" >&2; exit 2; }
}

# Maven writes a module's class path last, so the file also marks a build that finished.
stale() {
  [ -d "$root/$1/target/classes" ] || return 0
  grep -qF "$root/core/target/evenhand-" "$root/$1/target/classpath" 2>/dev/null || return 0
  for module in proto core server client-sdk audit cli "$1"; do
    ls "$root/$module"/target/evenhand-*.jar >/dev/null 2>&1 || return 0
    [ -z "$(find "$root/pom.xml" "$root/$module/pom.xml" "$root/$module/src/main" \
      -newer "$root/$1/target/classpath" | head -n 1)" ] || return 0
  done
  return 1
}

# launch MODULE JAVA_ARGUMENT...: builds what is missing or stale, then runs Java on the module.
launch() {
  target=$1
  shift
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  need "$java" "Java 17 or newer is needed, on the PATH or in JAVA_HOME"
  if stale "$target"; then
    need mvn "Maven 3.8 or newer is needed on the PATH to build"
    echo "Building Evenhand (the first time takes a minute or two)..." >&2
    (cd "$root" && mvn -q -B -Dmaven.test.skip -Dassembly.skipAssembly -DskipAuditJar \
      -pl "$target" -am package) </dev/null >&2 || { echo "evenhand: the build failed" >&2; exit 1; }
  fi
  # shellcheck disable=SC2086 # JAVA_OPTS is a list of words
  exec "$java" --enable-native-access=ALL-UNNAMED ${JAVA_OPTS:-} \
    -cp "$root/$target/target/classes:$(cat "$root/$target/target/classpath")" "$@"
}
