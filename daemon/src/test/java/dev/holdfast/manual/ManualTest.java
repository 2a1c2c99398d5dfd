package dev.holdfast.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.testchain.Command;
import dev.holdfast.testchain.Directories;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the manual's links and names against the checkout. */
class ManualTest {
  private static final Path ROOT = Directories.checkout();

  @Test
  void everyLinkAndAnchorResolves() throws IOException {
    assertThat(Page.brokenLinksIn(ROOT)).isEmpty();
  }

  @Test
  void theLinksAlsoResolveAmongTheFilesThatAPackageHolds(@TempDir Path folder) throws IOException {
    Path installed = folder.resolve("doc");
    String script = "root=$1; source \"$root/scripts/package.sh\"; stage_manual \"$2\"";
    Command.of("bash", "-ec", script, "stage", ROOT, installed).run(folder.resolve("log"));
    assertThat(Page.brokenLinksIn(installed)).isEmpty();
  }

  @Test
  void everyPageIsReachableFromTheReadme() throws IOException {
    var reached = new HashSet<Page>();
    visit(new Page(ROOT.resolve("README.md")), reached);
    assertThat(Page.allIn(ROOT)).isSubsetOf(reached);
  }

  @Test
  void everyPageThatTheProductNamesExists() throws IOException {
    var named = new ArrayList<String>();
    for (Path file : files("holdfast.example.yaml", "systemd", "scripts", "daemon/src/main")) {
      String text = Files.readString(file, StandardCharsets.ISO_8859_1);
      named.addAll(all("(docs/[\\w/-]+\\.md)", text));
    }
    assertThat(named).isNotEmpty().allSatisfy(page -> assertThat(ROOT.resolve(page)).exists());
  }

  @Test
  void everyClassThatTheArchitectureNamesExists() throws IOException {
    String prose = new Page(ROOT.resolve("docs/contributing/architecture.md")).prose();
    assertThat(all("`([A-Z]\\w*[a-z]\\w*)[`.]", prose)).isNotEmpty().isSubsetOf(classes());
  }

  @Test
  void everyTestThatAPageNamesExists() throws IOException {
    var named = new ArrayList<String>();
    for (Page page : Page.allIn(ROOT)) {
      named.addAll(all("\\b([A-Z]\\w+Test)\\b", page.text()));
      named.removeAll(all("class (\\w+Test)", page.text()));
    }
    assertThat(named).isNotEmpty().isSubsetOf(classes());
  }

  private static void visit(Page page, Set<Page> reached) {
    if (reached.add(page)) {
      page.links().stream()
          .map(Page.Link::target)
          .filter(target -> Page.isMarkdown(target) && Files.exists(target))
          .forEach(target -> visit(new Page(target), reached));
    }
  }

  private static List<String> classes() throws IOException {
    return files("daemon/src", "testchain/src", "contracts/src").stream()
        .flatMap(file -> all("^(\\w+)\\.(?:java|sol)$", file.getFileName().toString()).stream())
        .toList();
  }

  private static List<Path> files(String... folders) throws IOException {
    var files = new ArrayList<Path>();
    for (String folder : folders) {
      try (Stream<Path> paths = Files.walk(ROOT.resolve(folder))) {
        paths.filter(Files::isRegularFile).forEach(files::add);
      }
    }
    return files;
  }

  private static List<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
