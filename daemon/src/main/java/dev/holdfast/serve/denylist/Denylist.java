package dev.holdfast.serve.denylist;

import dev.holdfast.platform.cid.Cid;
import dev.holdfast.platform.cid.Multihash;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every rule in force at one moment. It never changes, so a verdict holds for as long as its
 * edition is the current one. Each method gives the reason for a refusal, which is public.
 */
public final class Denylist {
  private final long edition;
  private final String fingerprint;
  private final List<DenyRules> files;
  private final Map<Multihash, String> commanded;

  /** Later files override earlier ones, and none overrides a command. */
  Denylist(
      long edition, String fingerprint, List<DenyRules> files, Map<Multihash, String> commanded) {
    this.edition = edition;
    this.fingerprint = fingerprint;
    this.files = files.stream().filter(file -> file.size() > 0).toList();
    this.commanded = commanded;
  }

  public long edition() {
    return edition;
  }

  /** Unlike the edition, it is the same for the same rules after a restart. */
  String fingerprint() {
    return fingerprint;
  }

  public boolean isEmpty() {
    return files.isEmpty() && commanded.isEmpty();
  }

  public Optional<String> refusal(Cid block) {
    return isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(commanded.get(Multihash.of(block))).or(() -> listed(block, ""));
  }

  /** A refused root takes all its paths with it. The path has no slash at either end. */
  public Optional<String> refusal(Cid root, String path) {
    return refusal(root).or(() -> path.isEmpty() ? Optional.empty() : listed(root, path));
  }

  /** Whether a rule names something below this path. A hashed rule cannot be told to. */
  public Optional<String> refusalBelow(Cid root, String path) {
    return files.stream()
        .flatMap(file -> file.pathsUnder(root))
        .filter(named -> path.isEmpty() || named.startsWith(path + "/"))
        .flatMap(named -> listed(root, named).stream())
        .findFirst();
  }

  private Optional<String> listed(Cid root, String path) {
    for (DenyRules file : files.reversed()) {
      int verdict = file.verdict(root, path);
      if (verdict != 0) {
        return verdict < 0 ? Optional.empty() : Optional.of("it is on the denylist " + file.name());
      }
    }
    return Optional.empty();
  }
}
