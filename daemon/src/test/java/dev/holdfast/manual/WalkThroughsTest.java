package dev.holdfast.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Stack;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** Takes the commands out of the manual's pages, runs them, and compares what they print. */
@Tag("stack")
class WalkThroughsTest {
  private final Stack stack = Stack.shared();

  @Test
  void theReadme() throws IOException {
    assertThat(new Terminal(stack).with("docs").follow("README.md"))
        .containsPattern("State +pinned")
        .contains(Files.readString(Directories.checkout().resolve("docs/paying/periods.md")))
        .endsWith(" passed.\n");
  }

  @Test
  void paying() throws IOException {
    new Terminal(stack).follow("docs/paying/README.md");
  }

  @Test
  void building() throws IOException {
    new Terminal(stack)
        .with("web/src", "web/package.json", "web/tsconfig.json")
        .linking("web/node_modules")
        .follow("docs/building/README.md");
  }

  @Test
  void operating() throws IOException {
    var terminal = new Terminal(stack).movingPorts("5101", "8180", "8797", "8798");
    terminal.follow("docs/operating/README.md");
    Directories.deleteState(terminal.folder().resolve("rehearsal"));
  }

  @Test
  void contributing() throws Exception {
    var terminal = new Terminal(stack);
    terminal.follow("docs/contributing/README.md");
    runTestsOf(terminal.folder().resolve("daemon/src/test/java"), "dev.holdfast.MyFirstTest");
  }

  /** In place of {@code ./holdfast test NAME}, which would start Maven inside Maven. */
  private static void runTestsOf(Path sources, String name) throws Exception {
    String source = sources.resolve(name.replace('.', '/') + ".java").toString();
    String classpath = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classpath, source))
        .as("the compiler's exit status")
        .isZero();
    try (var loader = new URLClassLoader(new URL[] {sources.toUri().toURL()})) {
      Class<?> type = loader.loadClass(name);
      List<Method> tests =
          AnnotationSupport.findAnnotatedMethods(type, Test.class, HierarchyTraversalMode.TOP_DOWN);
      assertThat(tests).isNotEmpty();
      tests.forEach(
          test -> ReflectionSupport.invokeMethod(test, ReflectionSupport.newInstance(type)));
    }
  }
}
