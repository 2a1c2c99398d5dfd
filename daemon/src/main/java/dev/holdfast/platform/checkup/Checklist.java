package dev.holdfast.platform.checkup;

import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the checks of one subject, one after another, and keeps what they find. */
public final class Checklist {
  /** Ends a check that knows better than its usual fix. */
  private static final class Complaint extends RuntimeException {
    private final Finding.Result result;
    private final String fix;

    Complaint(Finding.Result result, String details, String fix) {
      super(details);
      this.result = result;
      this.fix = fix;
    }
  }

  private final String subject;
  private final List<Finding> findings = new ArrayList<>();

  public Checklist(String subject) {
    this.subject = subject;
  }

  public static RuntimeException failure(String details, String fix) {
    return new Complaint(Finding.Result.FAIL, details, fix);
  }

  public static RuntimeException warning(String details, String fix) {
    return new Complaint(Finding.Result.WARN, details, fix);
  }

  /**
   * Runs a check that returns what it saw, or throws what is wrong.
   *
   * @param fix for any exception but a {@link #failure} or a {@link #warning}
   * @return false if it failed, in which case checks that build on it would only repeat that
   */
  public boolean check(String name, String fix, Supplier<String> check) {
    try {
      return add(name, Finding.Result.OK, check.get(), null);
    } catch (Complaint complaint) {
      return add(name, complaint.result, Outage.describe(complaint), complaint.fix);
    } catch (RuntimeException e) {
      return add(name, Finding.Result.FAIL, Outage.describe(e), fix);
    }
  }

  private boolean add(String name, Finding.Result result, String details, @Nullable String fix) {
    findings.add(new Finding(subject, name, result, Printable.of(details, 600), fix));
    return result != Finding.Result.FAIL;
  }

  public String subject() {
    return subject;
  }

  public List<Finding> findings() {
    return List.copyOf(findings);
  }
}
