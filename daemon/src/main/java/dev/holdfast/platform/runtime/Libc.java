package dev.holdfast.platform.runtime;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.stream.Stream;

/** One function of the C library, for the little that the JDK has no class for. */
public final class Libc {
  private static final MemoryLayout STATE = Linker.Option.captureStateLayout();
  private static final long ERRNO =
      STATE.byteOffset(MemoryLayout.PathElement.groupElement("errno"));

  private final String name;
  private final MethodHandle function;

  /** The function must return -1 and set {@code errno} when it fails. */
  public Libc(String name, ValueLayout result, ValueLayout... parameters) {
    Linker linker = Linker.nativeLinker();
    this.name = name;
    this.function =
        linker.downcallHandle(
            linker.defaultLookup().findOrThrow(name),
            FunctionDescriptor.of(result, parameters),
            Linker.Option.captureCallState("errno"));
  }

  public long call(Object... arguments) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(STATE);
      long result = invoke(Stream.concat(Stream.of(state), Stream.of(arguments)).toArray());
      if (result == -1) {
        throw new IOException(
            name + " failed with errno " + state.get(ValueLayout.JAVA_INT, ERRNO));
      }
      return result;
    }
  }

  private long invoke(Object[] arguments) {
    try {
      return ((Number) function.invokeWithArguments(arguments)).longValue();
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("cannot call " + name, e);
    }
  }
}
