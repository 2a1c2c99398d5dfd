package dev.holdfast.serve.signin;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a token may do. A capability may declare more, which a token gets only by naming them. */
public record Scope(@JsonValue String name) {
  public static final Scope PINS_READ = new Scope("pins:read");

  /** Adds, replaces and deletes pins, and so spends the balance. */
  public static final Scope PINS_WRITE = new Scope("pins:write");

  public static final Scope ACCOUNT_READ = new Scope("account:read");

  /** Lists and revokes the wallet's other tokens. */
  public static final Scope TOKENS = new Scope("tokens");

  /** Issues certificates in the operator's name and at the operator's cost. */
  public static final Scope ISSUER = new Scope("issuer");

  /** What a sign-in that names no scope gets. Its signer agreed to no more, so this never grows. */
  static Set<Scope> usual() {
    return new LinkedHashSet<>(List.of(PINS_READ, PINS_WRITE, ACCOUNT_READ, TOKENS));
  }

  /** What a program that pins needs. W3Auth and a minted token get it unasked: it never grows. */
  public static Set<Scope> forClients() {
    return new LinkedHashSet<>(List.of(PINS_READ, PINS_WRITE, ACCOUNT_READ));
  }

  /** The named ones among {@code offered}, in its order. */
  public static Set<Scope> parse(Collection<String> names, List<Scope> offered) {
    var named = names.stream().map(name -> named(name, offered)).toList();
    return new LinkedHashSet<>(offered.stream().filter(named::contains).toList());
  }

  private static Scope named(String name, List<Scope> offered) {
    return offered.stream()
        .filter(scope -> scope.name.equalsIgnoreCase(name.strip()))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException("use the scopes " + offered));
  }

  @Override
  public String toString() {
    return name;
  }
}
