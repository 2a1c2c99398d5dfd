package dev.holdfast.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.chain.anchor.RecordHash;
import dev.holdfast.platform.cid.Hashes;
import dev.holdfast.platform.config.Secret;
import dev.holdfast.platform.http.Json;
import dev.holdfast.platform.runtime.Pause;
import dev.holdfast.platform.text.TextFile;
import dev.holdfast.proof.certificate.Issuance;
import dev.holdfast.proof.certificate.Verdict;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import okhttp3.MediaType;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "certificate",
    description = "Issue and verify certificates. A file is hashed here and never sent.",
    subcommands = {CertificateCommand.Issue.class, CertificateCommand.Verify.class})
final class CertificateCommand {
  private static final String RECORD = "A file, or its SHA-256 in hex.";

  @Command(name = "issue", description = "Issue a certificate, and wait until it is anchored.")
  static final class Issue extends ClientCommand implements Runnable {
    private record Request(
        String hash, @Nullable String type, @Nullable String chain, @Nullable String expiresAt) {}

    @Parameters(paramLabel = "FILE|HASH", description = RECORD)
    String subject;

    @Option(
        names = "--type",
        paramLabel = "TYPE",
        description = "What the record is (default: AI decision).")
    @Nullable String type;

    @Option(
        names = "--chain",
        paramLabel = "NAME",
        description = "Where to anchor it (default: the service's first).")
    @Nullable String chain;

    @Option(
        names = "--expires",
        paramLabel = "TIME",
        description = "Such as 2037-01-31T12:00:00Z (default: never).")
    @Nullable String expires;

    @Option(
        names = "--token-file",
        paramLabel = "FILE",
        description = "A token with the issuer scope (default: the token in $HOLDFAST_TOKEN).")
    @Nullable Path tokenFile;

    @Option(
        names = "--wait",
        paramLabel = "TIME",
        defaultValue = "10m",
        description = "How long to wait for the anchor; 0s returns at once (default: 10m).")
    String wait;

    @Override
    public void run() {
      Duration patience = Options.duration("--wait", wait);
      RecordHash hash = hashOf(subject);
      byte[] body = Json.MAPPER.writeValueAsBytes(new Request(hash.hex(), type, chain, expires));
      Issuance first =
          api.post(
              "v1/certificates",
              token(),
              RequestBody.create(body, MediaType.get("application/json")),
              Issuance.class);
      Issuance last = patience.isZero() ? first : await(hash, first, patience);
      output.result(
          last,
          () ->
              Output.line("Hash", last.hash())
                  + Output.line("State", last.state())
                  + Output.line("Type", last.type())
                  + Output.line("PDF", last.cid())
                  + anchor(last.chain(), last.transaction(), last.explorerLink()));
    }

    private Issuance await(RecordHash hash, Issuance first, Duration patience) {
      long start = System.nanoTime();
      Issuance now = first;

      while (!now.state().equals("anchored")) {
        String news = "It is " + now.state() + ". " + requireNonNullElse(now.reason(), "");
        if (Duration.ofNanos(System.nanoTime() - start).compareTo(patience) > 0) {
          throw new IllegalStateException(
              news.strip() + " The service carries on; run this again to keep waiting.");
        }
        output.news(news.strip());
        Pause.of(Duration.ofMillis(500));
        now = api.get(Issuance.class, "v1/certificates/" + hash + "/status", Map.of()).orElse(now);
      }
      return now;
    }

    private Secret token() {
      String token = tokenFile == null ? System.getenv("HOLDFAST_TOKEN") : TextFile.read(tokenFile);
      if (token == null || !token.strip().matches("[!-~]+")) {
        throw new IllegalArgumentException(
            "give a token with the issuer scope in --token-file, or set HOLDFAST_TOKEN");
      }
      return new Secret(token.strip());
    }
  }

  @Command(
      name = "verify",
      description = "Check a certificate. The status is 0 only if it is verified.")
  static final class Verify extends ClientCommand implements Runnable {
    @Parameters(paramLabel = "FILE|HASH", description = RECORD)
    String subject;

    @Option(names = "--chain", paramLabel = "NAME", description = "The chain to ask first.")
    @Nullable String chain;

    @Override
    public void run() {
      Verdict verdict =
          api.get(
                  Verdict.class,
                  "v1/certificates/" + hashOf(subject),
                  chain == null ? Map.of() : Map.of("chain", chain))
              .orElseThrow(
                  () -> new IllegalStateException("that is not a Holdfast API; check --api"));
      output.result(
          verdict,
          () ->
              Output.line("Hash", verdict.hash())
                  + Output.line("Status", verdict.status())
                  + Output.line("Type", verdict.type())
                  + Output.line("Time", verdict.timestamp())
                  + Output.line("Expires", verdict.expiresAt())
                  + Output.line("Issuer", verdict.issuer())
                  + Output.line("PDF", verdict.cid())
                  + anchor(verdict.chain(), verdict.transaction(), verdict.explorerLink())
                  + Output.each(
                      verdict.layers(),
                      it ->
                          Output.line(
                              "Checked",
                              requireNonNullElse(it.chain(), it.layer()) + ": " + it.detail())));
      if (!verdict.verified()) {
        throw new IllegalStateException("not verified: the certificate is " + verdict.status());
      }
    }
  }

  private static String anchor(
      @Nullable String chain, @Nullable String transaction, @Nullable String link) {
    return Output.line("Chain", chain)
        + Output.line("Transaction", transaction)
        + Output.line("Explorer", link);
  }

  /** A file that is named like a hash can be given as ./NAME. */
  private static RecordHash hashOf(String subject) {
    if (RecordHash.isValid(subject)) {
      return new RecordHash(subject);
    }
    var digest = Hashes.sha256();
    try (var in = new DigestInputStream(Files.newInputStream(Path.of(subject)), digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new IllegalArgumentException(
          subject + " is neither a readable file nor a SHA-256 of 64 hex digits", e);
    }
    return new RecordHash(HexFormat.of().formatHex(digest.digest()));
  }
}
