package dev.holdfast.app.cli;

import dev.holdfast.chain.evm.EvmAddress;
import dev.holdfast.chain.rpc.RpcUrl;
import dev.holdfast.platform.cid.Cid;
import dev.holdfast.proof.verify.Check;
import dev.holdfast.proof.verify.Inquiry;
import dev.holdfast.proof.verify.Report;
import dev.holdfast.proof.verify.Verifier;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description =
        "Check, without trusting the service, that it keeps a CID for the time paid. The status is 1 if a check fails.")
final class VerifyCommand extends ClientCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CID", description = "The content, as a CID or any IPFS link.")
  String cid;

  @Option(
      names = "--rpc",
      paramLabel = "URL",
      defaultValue = "${env:HOLDFAST_RPC}",
      description =
          "An EVM node that you trust; repeat it for each chain (default: $HOLDFAST_RPC).")
  @Nullable List<String> rpc;

  @Option(
      names = "--solana-rpc",
      paramLabel = "URL",
      description = "A Solana node that you trust. Without it, payments there are not checked.")
  @Nullable String solanaRpc;

  @Option(
      names = "--registry",
      paramLabel = "ADDRESS",
      description = "A contract that the service must use; repeatable (default: take its word).")
  List<String> registries = new ArrayList<>();

  @Option(
      names = "--gateway",
      paramLabel = "URL",
      description = "The gateway to challenge (default: the one that the service names).")
  @Nullable String gateway;

  @Option(names = "--full", description = "Check every block and the size, not a sample.")
  boolean full;

  @Option(
      names = "--patience",
      paramLabel = "TIME",
      defaultValue = "60s",
      description = "How long the service may take to count a confirmed payment (default: 60s).")
  String patience;

  @Override
  public Integer call() {
    Report report = new Verifier(inquiry(), Clock.systemUTC(), output::progress).run();
    output.result(report, () -> describe(report));
    return report.ok() ? 0 : 1;
  }

  private Inquiry inquiry() {
    Cid root = Order.cid(cid);
    if (rpc == null || rpc.isEmpty()) {
      throw new IllegalArgumentException(
          "name a node that you trust with --rpc; one that the service offers would prove nothing");
    }
    return new Inquiry(
        root,
        api.url,
        Optional.ofNullable(gateway),
        rpc.stream().map(url -> Options.read("--rpc", url, RpcUrl::parse)).toList(),
        Optional.ofNullable(solanaRpc).map(url -> Options.read("--solana-rpc", url, RpcUrl::parse)),
        registries.stream()
            .map(text -> Options.read("--registry", text, EvmAddress::parse))
            .toList(),
        full,
        Options.duration("--patience", patience));
  }

  private static String describe(Report report) {
    return report.checks().stream()
            .sorted(Comparator.comparing(check -> check.result() == Check.Result.UNKNOWN))
            .map(check -> "%-9s%-10s%s%n".formatted(check.result(), check.name(), check.detail()))
            .collect(Collectors.joining())
        + "%n%s %s".formatted(report.cid(), report.ok() ? "passed." : "FAILED.");
  }
}
