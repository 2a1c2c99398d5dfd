package dev.holdfast.testchain.dev;

import static dev.holdfast.testchain.dev.ShellEnvironment.quote;

import dev.holdfast.testchain.Api;
import dev.holdfast.testchain.Directories;
import dev.holdfast.testchain.Stack;
import java.nio.file.Path;

/** What {@code dev} prints once the stack is ready. */
final class Summary {
  private Summary() {}

  static String withDaemon(Stack stack, Api.Content sample, Path env, Path manifest) {
    return """

        Holdfast is running.

          API and UI    %s
          Gateway       %s
        %s
        A sample payment has pinned this:

          %s/ipfs/%s
          paidUntil %s

        %s"""
        .formatted(
            stack.api().url(),
            stack.gateway().url(),
            parts(stack, manifest),
            stack.gateway().url(),
            sample.cid(),
            sample.paidUntil(),
            nextSteps(env));
  }

  static String withoutDaemon(Stack stack, String sampleCid, Path env, Path manifest) {
    return """

        Everything but the daemon is running.

        %s
        Start the daemon, and it will pin the sample that has been paid for:

          %s run --config %s
          curl %s/ipfs/%s

        %s"""
        .formatted(
            parts(stack, manifest),
            launcher(),
            quote(stack.daemon().configFile()),
            stack.gateway().url(),
            sampleCid,
            nextSteps(env));
  }

  private static String parts(Stack stack, Path manifest) {
    return """
          EVM RPC       %s (chain id %d)
          PinRegistry   %s
          Test token    %s
          Solana RPC    %s
          Treasury      %s
          IPFS Cluster  %s
          Your Kubo     %s
          S3            %s
          PostgreSQL    %s
          As JSON       %s
        """
        .formatted(
            stack.anvil().url(),
            stack.anvil().chainId(),
            stack.evm().deployment().registry(),
            stack.evm().deployment().token(),
            stack.solana().node().url(),
            stack.solana().treasury().address(),
            stack.cluster().url(),
            stack.outsider().rpcUrl(),
            stack.s3().url(),
            stack.database(),
            manifest);
  }

  private static String nextSteps(Path env) {
    return """
        Pin something of your own, in another terminal:

          . %s
          CID=$(date | ipfs add -Q)
          %s pin $CID --days 30
          curl $GATEWAY/ipfs/$CID

        Or pay the contract yourself:

          cast send --private-key $HOLDFAST_PRIVATE_KEY $TOKEN 'approve(address,uint256)' $REGISTRY 0.01ether
          cast send --private-key $HOLDFAST_PRIVATE_KEY --gas-limit 300000 $REGISTRY 'pin(string,uint256)' $CID 0.01ether

        Ctrl-C stops everything."""
        .formatted(quote(env), launcher());
  }

  private static String launcher() {
    return quote(Directories.checkout().resolve("holdfast"));
  }
}
