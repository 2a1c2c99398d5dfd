package dev.holdfast.ops.setup;

import java.time.LocalDate;

/**
 * The text of a first configuration. A blank stops the daemon with its line, until it is filled.
 */
final class Template {
  private Template() {}

  static String config(String dataDir, String chain, String moreChains) {
    return """
        # Fill in the blanks and the empty files in secrets/, then run `holdfast doctor`.
        # holdfast.example.yaml shows every other key.

        data_dir: '%s'

        chains:
          # The name must stay the same for the life of the database.
          %s:
            # `holdfast contracts deploy` prints these three.
            chain_id:
            registry:
            start_block:
            # One URL a line, in order of preference.
            rpc_file: secrets/rpc-urls.txt
            operator_key_file: secrets/operator.key
            # Handed to wallets, so it must hold no key.
            #public_rpc_url: https://rpc.example.org
        %s
        ipfs:
          nodes:
            - rpc: http://127.0.0.1:5001
              gateway: http://127.0.0.1:8080
          # For a cluster, list every peer's Kubo above.
          #cluster:
          #  url: http://127.0.0.1:9094
          #  min_replicas: 2

        # Without this section, the only durable copy is in data_dir.
        archives:
          storj:
            bucket:
            access_key_file: secrets/storj-access.key
            secret_key_file: secrets/storj-secret.key

        # Without a URL, an embedded PostgreSQL runs in data_dir.
        #database:
        #  url: jdbc:postgresql://127.0.0.1:5432/holdfast
        #  user: holdfast
        #  password_file: secrets/database.password

        # For a TLS proxy on this machine.
        #api:
        #  trusted_proxies: [127.0.0.1]
        #gateway:
        #  public_url: https://content.example.net
        #accounts:
        #  sign_in_domains: [holdfast.example.org]
        """
        .formatted(dataDir.replace("'", "''"), chain, moreChains);
  }

  static String solana(String treasury, LocalDate today) {
    return """
          solana:
            type: solana
            rpc_file: secrets/solana-rpc-urls.txt
            treasury: %s
            treasury_keypair_file: secrets/treasury.json
            tokens:
              - symbol: SOL
                prices:
                  - from: %s
                    # Lamports for a GiB-day.
                    price:
        """
        .formatted(treasury, today);
  }
}
