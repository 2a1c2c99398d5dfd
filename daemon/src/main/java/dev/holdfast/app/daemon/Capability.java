package dev.holdfast.app.daemon;

import dev.holdfast.platform.http.LimitClass;
import dev.holdfast.proof.receipt.ReceiptRoutes;
import dev.holdfast.serve.quote.QuoteRoutes;
import dev.holdfast.serve.signin.Scope;
import dev.holdfast.serve.signin.SignInRoutes;
import dev.holdfast.serve.upload.Uploads;
import java.util.List;
import java.util.function.Consumer;

/**
 * A part of the product that brings routes. It names its limit classes and scopes here because the
 * configuration and {@code mint-token} need them before anything is wired.
 */
public record Capability(Consumer<Core> wiring, List<LimitClass> limits, List<Scope> scopes) {
  static final List<Capability> ALL =
      List.of(
          new Capability(ProofWiring::wire, List.of(ReceiptRoutes.LIMIT), List.of()),
          new Capability(AccountWiring::wire, List.of(SignInRoutes.LIMIT), AccountWiring.SCOPES),
          new Capability(QuoteWiring::wire, List.of(QuoteRoutes.LIMIT), List.of()),
          new Capability(UploadWiring::wire, List.of(Uploads.LIMIT), List.of()),
          new Capability(CertificateWiring::wire, List.of(), List.of(Scope.ISSUER)),
          new Capability(ReportingWiring::wire, List.of(), List.of()),
          new Capability(WebWiring::wire, List.of(), List.of()));

  static LimitClass[] allLimits() {
    return ALL.stream().flatMap(it -> it.limits.stream()).toArray(LimitClass[]::new);
  }

  public static List<Scope> allScopes() {
    return ALL.stream().flatMap(it -> it.scopes.stream()).toList();
  }
}
