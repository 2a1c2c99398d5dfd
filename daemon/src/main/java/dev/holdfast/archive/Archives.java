package dev.holdfast.archive;

import dev.holdfast.cid.Cid;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** All configured archives, and how many of them must hold a CAR for it to count as archived. */
public final class Archives implements AutoCloseable {
  private final List<Archive> all;
  private final int required;

  public Archives(List<Archive> all, int required) {
    this.all = List.copyOf(all);
    this.required = required;
  }

  public List<Archive> all() {
    return all;
  }

  public int required() {
    return required;
  }

  /** Whether copies in these archives meet the policy. One that is no longer configured is none. */
  public boolean areEnough(Collection<String> names) {
    return all.stream().filter(archive -> names.contains(archive.name())).count() >= required;
  }

  /** Starts writing one CAR to every archive but these. */
  public Copies begin(Cid root, Set<String> except) {
    return new Copies(
        all.stream().filter(archive -> !except.contains(archive.name())).toList(), root);
  }

  @Override
  public void close() {
    all.forEach(Archive::close);
  }
}
