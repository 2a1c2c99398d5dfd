package dev.holdfast.testchain;

import dev.holdfast.testchain.solana.Solana;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import tools.jackson.databind.node.ObjectNode;

/** A daemon's configuration file, editable by dotted key. A change applies from the next start. */
public final class DaemonConfig {
  private final ObjectNode root = Json.MAPPER.createObjectNode();

  /** Sets a key such as {@code "policy.grace_period"} to a scalar, a list or a map. */
  public DaemonConfig set(String key, Object value) {
    parent(key).set(leaf(key), Json.MAPPER.valueToTree(value));
    return this;
  }

  public DaemonConfig remove(String key) {
    parent(key).remove(leaf(key));
    return this;
  }

  public DaemonConfig database(String url) {
    return set("database.url", url);
  }

  public DaemonConfig cluster(Cluster cluster) {
    return set("ipfs.nodes", cluster.kubos().stream().map(DaemonConfig::node).toList())
        .set("ipfs.cluster.url", cluster.url())
        .set("ipfs.cluster.min_replicas", cluster.peers().size());
  }

  /** One Kubo in the cluster's place. */
  public DaemonConfig singleKubo(Kubo kubo) {
    return remove("ipfs.cluster").set("ipfs.nodes", List.of(node(kubo)));
  }

  public DaemonConfig archive(String name, S3Server s3) {
    String at = "archives." + name;
    return set(at + ".endpoint", s3.url())
        .set(at + ".bucket", S3Server.BUCKET)
        .set(at + ".access_key", S3Server.ACCESS_KEY)
        .set(at + ".secret_key", S3Server.SECRET_KEY);
  }

  /** Adds a chain, or replaces the one of this name. The stack's own is {@code anvil}. */
  public DaemonConfig evmChain(String name, Evm evm) {
    String at = "chains." + name;
    return set(at + ".type", "evm")
        .set(at + ".chain_id", evm.anvil().chainId())
        .set(at + ".rpc", List.of(evm.anvil().url()))
        .set(at + ".public_rpc_url", evm.anvil().url())
        .set(at + ".registry", evm.deployment().registry())
        .set(at + ".start_block", evm.deployment().startBlock())
        .set(at + ".confirmations", 1)
        .set(at + ".poll_interval", "200ms")
        .set(at + ".operator_key_file", evm.operatorKeyFile().toString());
  }

  /** Follows and issues certificates on a chain, and trusts its payer as an issuer. */
  public DaemonConfig certificates(String chain, Evm evm) {
    String at = "certificates.chains." + chain;
    return set(at + ".contract", evm.deployment().certificates())
        .set(at + ".trusted_issuers", List.of(evm.wallet().address()));
  }

  public DaemonConfig certificates(String chain, Solana solana) {
    return set(
        "certificates.chains." + chain + ".trusted_issuers",
        List.of(solana.payer().address().toBase58()));
  }

  /** Periods so short that a whole life cycle takes seconds. */
  public DaemonConfig developmentPolicy() {
    return set("policy.minimum_period", "1s")
        .set("policy.grace_period", "5s")
        .set("policy.fetch_deadline", "20s")
        .set("accounts.step", "1h")
        .set("accounts.renew_ahead", "20m")
        .set("accounts.w3auth", true)
        .set("accounts.allow_private_origins", true)
        .set("audit.interval", "10s");
  }

  public String toYaml() {
    // The core schema has addresses quoted, which would otherwise read as hexadecimal numbers.
    var settings =
        DumpSettings.builder()
            .setSchema(new CoreSchema())
            .setDefaultFlowStyle(FlowStyle.BLOCK)
            .setIndicatorIndent(2)
            .setIndentWithIndicator(true)
            .setSplitLines(false)
            .build();
    return new Dump(settings).dumpToString(Json.MAPPER.treeToValue(root, Object.class));
  }

  private static Map<String, String> node(Kubo kubo) {
    var node = new LinkedHashMap<String, String>();
    node.put("rpc", kubo.rpcUrl());
    node.put("gateway", kubo.gateway().url());
    return node;
  }

  private ObjectNode parent(String key) {
    String[] names = key.split("\\.");
    ObjectNode node = root;
    for (int i = 0; i < names.length - 1; i++) {
      node = node.withObjectProperty(names[i]);
    }
    return node;
  }

  private static String leaf(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }
}
