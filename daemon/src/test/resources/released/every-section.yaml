# One of every kind of section, so that each can be asked for its keys. It is read and never run.
data_dir: data
chains:
  evm:
    chain_id: 1
    registry: "0x1111111111111111111111111111111111111111"
    rpc: https://rpc.example.org
  solana:
    type: solana
    rpc: https://solana.example.org
    treasury: 63kyFpXNLbvHzwimQwJEhA22e5hzSTxRZ339iuhZ3E3m
    tokens:
      - symbol: SOL
        prices: [{from: "2020-01-01", price: 20000}]
ipfs:
  nodes: [{rpc: "https://rpc.example.net", gateway: "https://gateway.example.net"}]
  cluster: {url: "https://cluster.example.net", min_replicas: 1}
  pinning_services:
    partner: {url: "https://pinning.example.org", token: sample}
archives:
  bucket: {bucket: holdfast, access_key: sample, secret_key: sample}
  folder: {directory: cars}
certificates:
  templates: [{type: Deed}]
  chains:
    evm:
      contract: "0x2222222222222222222222222222222222222222"
      trusted_issuers: ["0x3333333333333333333333333333333333333333"]
    solana:
      trusted_issuers: [63kyFpXNLbvHzwimQwJEhA22e5hzSTxRZ339iuhZ3E3m]
webhooks:
  hook: {url: "https://hooks.example.org", secret: whsec_AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA}
api: {rate_limits: {}}
accounts: {}
audit: {}
database: {}
events: {}
gateway: {}
keeper: {}
log: {}
metrics: {}
policy: {}
uploads: {}
