package dev.holdfast.testchain.dev;

import dev.holdfast.testchain.Evm;
import dev.holdfast.testchain.Json;
import dev.holdfast.testchain.S3Server;
import dev.holdfast.testchain.Stack;
import dev.holdfast.testchain.Tools;
import java.nio.file.Path;
import tools.jackson.databind.node.ObjectNode;

/** {@code stack.json}. Other projects' tests read it, so a key may be added but never changed. */
public final class StackManifest {
  private StackManifest() {}

  public static void write(Stack stack, Path file) {
    ObjectNode root = Json.MAPPER.createObjectNode();
    root.put("api", stack.api().url())
        .put("gateway", stack.gateway().url())
        .put("config", stack.daemon().configFile().toString())
        .put("database", stack.database());
    evm(root.putObject("evm"), stack.evm());
    root.set("solana", Json.MAPPER.valueToTree(stack.solana().describe()));
    ipfs(root.putObject("ipfs"), stack);
    root.putObject("s3")
        .put("endpoint", stack.s3().url())
        .put("bucket", S3Server.BUCKET)
        .put("accessKey", S3Server.ACCESS_KEY)
        .put("secretKey", S3Server.SECRET_KEY);
    root.putObject("tools")
        .put("ipfs", Tools.ipfs().toString())
        .put("cast", Tools.cast().toString());
    Json.write(file, root);
  }

  private static void evm(ObjectNode node, Evm evm) {
    node.put("rpc", evm.anvil().url())
        .put("chainId", evm.anvil().chainId())
        .put("registry", evm.deployment().registry())
        .put("token", evm.deployment().token())
        .put("certificates", evm.deployment().certificates())
        .put("fundedKey", evm.wallet().privateKey())
        .put("fundedAddress", evm.wallet().address())
        .put("ownerKey", evm.owner().privateKey())
        .put("operator", evm.operator().address());
  }

  private static void ipfs(ObjectNode node, Stack stack) {
    node.put("cluster", stack.cluster().url());
    var peers = node.putArray("peers");
    for (var kubo : stack.cluster().kubos()) {
      peers.addObject().put("rpc", kubo.rpcUrl()).put("gateway", kubo.gateway().url());
    }
    node.putObject("outsider")
        .put("rpc", stack.outsider().rpcUrl())
        .put("address", stack.outsider().address())
        .put("repository", stack.outsider().repository().toString());
  }
}
