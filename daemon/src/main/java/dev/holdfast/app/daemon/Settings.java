package dev.holdfast.app.daemon;

import dev.holdfast.chain.source.PaymentSource;
import dev.holdfast.ledger.balance.AccountSettings;
import dev.holdfast.ledger.policy.Policy;
import dev.holdfast.platform.config.ConfigFile;
import dev.holdfast.platform.config.Section;
import dev.holdfast.platform.config.Values;
import dev.holdfast.platform.db.DatabaseSettings;
import dev.holdfast.platform.http.ApiSettings;
import dev.holdfast.proof.certificate.CertificateSettings;
import dev.holdfast.serve.gateway.GatewaySettings;
import dev.holdfast.serve.upload.UploadSettings;
import dev.holdfast.storage.archive.ArchiveSettings;
import dev.holdfast.storage.audit.AuditSettings;
import dev.holdfast.storage.ipfs.IpfsSettings;
import dev.holdfast.storage.keeper.KeeperSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/**
 * Everything in the configuration file.
 *
 * @param archives empty if the operator configured none
 */
public record Settings(
    Path dataDir,
    ApiSettings api,
    GatewaySettings gateway,
    DatabaseSettings database,
    IpfsSettings ipfs,
    List<ArchiveSettings> archives,
    int minArchives,
    Policy policy,
    KeeperSettings keeper,
    AuditSettings audit,
    UploadSettings uploads,
    AccountSettings accounts,
    CertificateSettings certificates,
    ReportingSettings reporting,
    Networks networks) {

  /**
   * Reads and checks the file. Makes no call.
   *
   * @throws ConfigException with the key, the line and the fix
   */
  public static Settings load(Path file, Map<String, String> environment, Clock clock) {
    return ConfigFile.read(file, environment, root -> read(root, clock));
  }

  private static Settings read(Section root, Clock clock) {
    ApiSettings api = ApiSettings.read(root.section("api"), Capability.allLimits());
    Section gatewaySection = root.section("gateway");
    GatewaySettings gateway = GatewaySettings.read(gatewaySection);
    if (gateway.listen().equals(api.listen())) {
      throw gatewaySection.invalid(
          "listen",
          "use another port than api.listen: stored pages must not share the API's origin");
    }
    List<ArchiveSettings> archives =
        root.named("archives").entrySet().stream()
            .map(entry -> ArchiveSettings.read(entry.getKey(), entry.getValue()))
            .toList();
    Section policy = root.section("policy");
    var networks = new Networks(root, clock);
    return new Settings(
        root.path("data_dir").orElseThrow(() -> root.missing("data_dir")),
        api,
        gateway,
        DatabaseSettings.read(root.section("database")),
        IpfsSettings.read(root.section("ipfs")),
        archives,
        policy
            .optional("min_archives", Values.intBetween(1, Math.max(1, archives.size())))
            .orElse(1),
        Policy.read(policy),
        KeeperSettings.read(root.section("keeper")),
        AuditSettings.read(root.section("audit")),
        UploadSettings.read(root.section("uploads")),
        AccountSettings.read(root.section("accounts")),
        CertificateSettings.read(root.section("certificates"), api, networks.sources()),
        ReportingSettings.read(root, api),
        networks);
  }

  public List<PaymentSource> chains() {
    return networks.sources();
  }

  public List<String> chainNames() {
    return chains().stream().map(PaymentSource::name).toList();
  }
}
