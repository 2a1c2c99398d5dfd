# Holdfast's configuration. A commented-out line shows a default, or an example where it says so.
# Relative paths start at this file's folder. docs/operating/configuration.md has the rules.

# The embedded database, the local archive, and files on their way to a bucket.
data_dir: /var/lib/holdfast

chains:
  # The name is yours, and must stay the same for the life of the database.
  base:
    chain_id: 8453
    # `holdfast contracts deploy` prints these two.
    registry: "0x0000000000000000000000000000000000000001"
    start_block: 0
    # One URL a line, in order of preference. Or list them here under `rpc`.
    rpc_file: base-rpc.txt
    # The key that accepts and rejects payments and signs receipts. It needs gas.
    operator_key_file: operator.key
    #confirmations: 3
    #finality: finalized
    #poll_interval: 4s
    #max_fee_per_gas: 200gwei
    # Examples. The public RPC URL is handed to wallets, so it must hold no key.
    #public_rpc_url: https://rpc.example.org
    #explorer_url: https://explorer.example.org

  # An example of a second registry on that network, with its providers, settings and key.
  #base-2:
  #  network: base
  #  registry: "0x0000000000000000000000000000000000000003"
  #  start_block: 0

  # An example; see docs/operating/solana.md.
  #solana:
  #  type: solana
  #  rpc_file: solana-rpc.txt
  #  genesis_hash: 5eykt4UsFv8P8NJdTREpY1vzqKqZKvdpKuc147dw2N9d
  #  treasury: 63kyFpXNLbvHzwimQwJEhA22e5hzSTxRZ339iuhZ3E3m
  #  tokens:
  #    - symbol: SOL
  #      prices:
  #        - {from: 2026-01-01, price: 20000}

ipfs:
  # Each Kubo must have Gateway.NoFetch set, and both of its ports kept private.
  nodes:
    - rpc: http://127.0.0.1:5001
      gateway: http://127.0.0.1:8080
  # An example. Without a cluster, the one node is the only replica.
  #cluster:
  #  url: http://127.0.0.1:9094
  #  min_replicas: 2
  # Examples of more replicas and of a fallback source; see docs/operating/repair.md.
  #pinning_services:
  #  partner:
  #    url: https://pinning.example.org/psa
  #    token_file: partner.token
  #min_pinning_services: 0
  #fallback_gateways: [https://trustless.example.org]

# With none, CARs go to a folder in data_dir, and the daemon warns of it.
archives:
  storj:
    bucket: holdfast
    access_key_file: storj-access.key
    secret_key_file: storj-secret.key
    #endpoint: https://gateway.storjshare.io
    #region: us-east-1
    #price_per_tb_month: 7
  # An example of a second archive.
  #nas:
  #  directory: /mnt/nas/holdfast

database:
  # An example. With no URL, an embedded PostgreSQL runs in data_dir.
  #url: jdbc:postgresql://127.0.0.1:5432/holdfast
  #user: holdfast
  #password_file: database.password
  #pool_size: 10

api:
  #listen: 127.0.0.1:8787
  # An example: proxies whose X-Forwarded-* headers are believed. List one on this machine too.
  #trusted_proxies: [127.0.0.1, 10.0.0.0/8]
  # On SIGTERM: how long to go on serving while not ready, then how long requests get to end.
  #drain_delay: 0s
  #drain_timeout: 60s
  # Requests a minute from one address, or off.
  #rate_limits:
  #  content: 6000
  #  api: 600
  #  uploads: 60
  #  sign_in: 20
  #  receipts: 60
  #  quotes: 30

gateway:
  #listen: 127.0.0.1:8788
  # Where the public reaches it. It must be another origin than the API's.
  #public_url: http://127.0.0.1:8788
  # Examples: names under which each root has an origin of its own, and where .deny files are.
  #subdomain_hosts: [example.net]
  #denylist_dir: denylists
  #cache_size: 32MiB

# Uploads that are not paid for yet. Keep the total quota free in data_dir and on each Kubo.
uploads:
  #max_size: 2GiB
  #address_quota: 4GiB
  #total_quota: 20GiB
  #staging_period: 1h

accounts:
  # An example: the domains that a sign-in message may name. Never the gateway's.
  #sign_in_domains: [holdfast.example.org]
  # W3Auth tokens never expire, and any site that has seen one can replay it.
  #w3auth: false
  # A pin draws this much time from its balance at once, this long before its time ends.
  #step: 7d
  #renew_ahead: 3d

# An example. Certificates are off until a chain is named here; see docs/paying/certificates.md.
#certificates:
#  public_url: https://holdfast.example.org
#  issuer_name: Example Ltd
#  retention: 3650d
#  chains:
#    base:
#      contract: "0x0000000000000000000000000000000000000002"

# An example; see docs/building/events.md.
#webhooks:
#  billing:
#    url: https://billing.example.org/hooks/holdfast
#    secret_file: billing-webhook.secret
#    events: [pinned, failed, refunded]

events:
  #expiring_lead: 2d
  #retention: 7d

metrics:
  # Who may read /metrics; see docs/operating/monitoring.md.
  #allow: [127.0.0.0/8, "::1"]

log:
  # Or json.
  #format: text

policy:
  #minimum_period: 1d
  #grace_period: 7d
  #fetch_deadline: 1h
  #max_size: 100GiB
  #max_blocks: 1000000
  #min_archives: 1

keeper:
  #workers: 128
  #large_passes: 2
  # An example: quotes warn when this much content is nearly stored.
  #capacity: 2TiB
  #disk_reserve: 1GiB

audit:
  #interval: 10m
  #budget: 64MiB
  #samples: 8
