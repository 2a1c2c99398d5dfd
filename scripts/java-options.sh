# shellcheck shell=sh
# The JVM's options, for the checkout's launcher and the package's alike.

# java_options COMMAND: sets $options. HOLDFAST_JAVA_OPTIONS comes last, and so wins.
java_options() {
  case $1 in
    run)
      # Each of glibc's arenas keeps what it once held, and the JIT compiler fills several.
      export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
      options='-Xms64m -Xmx512m -XX:+ExitOnOutOfMemoryError -XX:TrimNativeHeapInterval=30000'
      # With its usual inlining the compiler spends more on a backlog than the backlog itself takes.
      options="$options -XX:MaxInlineLevel=5 -XX:FreqInlineSize=100 -XX:InlineSmallCode=1000"
      ;;
    # These hash content, and only the optimising compiler uses the processor's SHA instructions.
    pin | verify | certificate | recover) options='-XX:-UsePerfData' ;;
    *) options='-XX:-UsePerfData -XX:TieredStopAtLevel=1' ;;
  esac
  options="$options -Djava.awt.headless=true"
  case ${HOLDFAST_JAVA_OPTIONS:-} in
    *-XX:+Use*GC*) ;;
    *) options="$options -XX:+UseSerialGC" ;;
  esac
  options="$options ${HOLDFAST_JAVA_OPTIONS:-}"
}
