package dev.holdfast.manual;

import static java.util.regex.Pattern.DOTALL;
import static java.util.regex.Pattern.MULTILINE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One Markdown file of the manual, in a checkout or in an unpacked package. */
record Page(Path file) {
  private static final Pattern FENCE =
      Pattern.compile("^ *```(\\w*)\\n(.*?)^ *```$", MULTILINE | DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^)]+)\\)");
  private static final Pattern HEADING = Pattern.compile("^#+ (.+)$", MULTILINE);

  /** A fenced block, with the text between it and the block before. */
  record Block(String introduction, String language, String code) {}

  /** A relative link. The anchor is empty if it has none. */
  record Link(Path target, String anchor) {
    boolean resolves() {
      return Files.exists(target)
          && (anchor.isEmpty() || new Page(target).anchors().contains(anchor));
    }
  }

  /** The pages beside the README, and all under {@code docs}. */
  static List<Page> allIn(Path root) throws IOException {
    try (var top = Files.list(root);
        var docs = Files.walk(root.resolve("docs"))) {
      return Stream.concat(top, docs).filter(Page::isMarkdown).sorted().map(Page::new).toList();
    }
  }

  static List<String> brokenLinksIn(Path root) throws IOException {
    return allIn(root).stream()
        .flatMap(
            page ->
                page.links().stream()
                    .filter(link -> !link.resolves() || !link.target().startsWith(root))
                    .map(link -> page.file() + ": " + link))
        .toList();
  }

  static boolean isMarkdown(Path file) {
    return file.toString().endsWith(".md");
  }

  String text() {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The text without its fenced blocks. */
  String prose() {
    return FENCE.matcher(text()).replaceAll("");
  }

  List<Block> blocks() {
    String text = text();
    var blocks = new ArrayList<Block>();
    Matcher fence = FENCE.matcher(text);
    for (int end = 0; fence.find(); end = fence.end()) {
      blocks.add(new Block(text.substring(end, fence.start()), fence.group(1), fence.group(2)));
    }
    return blocks;
  }

  List<Link> links() {
    return LINK.matcher(prose().replaceAll("`[^`]*`", ""))
        .results()
        .map(match -> match.group(1))
        .filter(url -> !url.startsWith("https://"))
        .map(url -> url.split("#", 2))
        .map(
            parts ->
                new Link(
                    parts[0].isEmpty() ? file : file.resolveSibling(parts[0]).normalize(),
                    parts.length == 1 ? "" : parts[1]))
        .toList();
  }

  /** As GitHub makes them from the headings. */
  private List<String> anchors() {
    return HEADING
        .matcher(prose())
        .results()
        .map(match -> match.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
