openapi: 3.1.0
info:
  title: Holdfast
  version: "1"
  description: >-
    Times are RFC 3339 UTC. Token amounts and byte-seconds are decimal strings, and sizes are
    numbers of bytes. Replies may gain fields. Content itself is served by the gateway, on another
    origin, at /ipfs/{cid}.
  license: {name: Apache-2.0, identifier: Apache-2.0}
paths:
  /v1/config:
    get:
      summary: Chains, contracts, tokens, prices and limits
      responses:
        "200":
          description: How to pay
          content: {application/json: {schema: {$ref: "#/components/schemas/Config"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/quote:
    get:
      summary: What keeping a size or a CID costs, rounded up so that it buys at least that long
      parameters:
        - {name: days, in: query, required: true, schema: {type: number, exclusiveMinimum: 0}}
        - {name: bytes, in: query, schema: {type: string}, description: "A size such as 4096 or 20MiB. It wins over the CID's."}
        - {name: cid, in: query, schema: {type: string}}
        - {name: parse, in: query, schema: {type: boolean}, description: Include what the CID's JSON refers to.}
      responses:
        "200":
          description: The amount in each token
          content: {application/json: {schema: {$ref: "#/components/schemas/Quote"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/content:
    get:
      summary: Content, newest first, each with its ten newest payments
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/State"}}
        - {name: payer, in: query, schema: {type: string}}
        - {name: chain, in: query, schema: {type: string}}
        - {name: expiresAfter, in: query, schema: {type: string, format: date-time}}
        - {name: expiresBefore, in: query, schema: {type: string, format: date-time}}
        - {name: q, in: query, schema: {type: string}, description: "A CID in any spelling, or the start of a base32 one."}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Before"}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [count, results, next]
                properties:
                  count: {type: integer}
                  results: {type: array, items: {$ref: "#/components/schemas/Content"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Error"}
  /v1/content/{cid}:
    get:
      summary: One root with its 1,000 newest payments; 404 if it has never been seen
      parameters: [{$ref: "#/components/parameters/Cid"}]
      responses:
        "200":
          description: Its state and period
          content: {application/json: {schema: {$ref: "#/components/schemas/Content"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/content/{cid}/history:
    get:
      summary: Payments, pinning, audits and repairs, newest first
      parameters:
        - {$ref: "#/components/parameters/Cid"}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Before"}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [count, results, next]
                properties:
                  count: {type: integer}
                  results: {type: array, items: {$ref: "#/components/schemas/HistoryEntry"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Error"}
  /v1/payments:
    get:
      summary: Every payment, newest first, also those that name no usable CID
      parameters:
        - {name: chain, in: query, schema: {type: string}}
        - {name: payer, in: query, schema: {type: string}}
        - {name: cid, in: query, schema: {type: string}}
        - {name: transaction, in: query, schema: {type: string}}
        - {name: kind, in: query, schema: {$ref: "#/components/schemas/PaymentKind"}}
        - name: status
          in: query
          description: "`owed` is rejected and not yet refunded."
          schema: {type: string, enum: [escrowed, accepted, refunded, unmatched, owed]}
        - {$ref: "#/components/parameters/Limit"}
        - {$ref: "#/components/parameters/Before"}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [count, results, next]
                properties:
                  count: {type: integer}
                  results: {type: array, items: {$ref: "#/components/schemas/Payment"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Error"}
  /v1/payments/{chain}/{id}:
    get:
      summary: One payment
      parameters:
        - {name: chain, in: path, required: true, schema: {type: string}}
        - {name: id, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: What became of it
          content: {application/json: {schema: {$ref: "#/components/schemas/Payment"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/status:
    get:
      summary: Chains, cluster, archives, providers and the queue
      responses:
        "200":
          description: The daemon's view
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/health:
    get:
      summary: Whether the process is alive
      responses:
        "200": {$ref: "#/components/responses/Verdict"}
  /v1/ready:
    get:
      summary: Whether the daemon can do its work; 503 names what it waits for
      responses:
        "200": {$ref: "#/components/responses/Verdict"}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      summary: Prometheus metrics, for callers on the daemon's own machine
      responses:
        "200":
          description: The text format
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/openapi.yaml:
    get:
      summary: This file
      responses:
        "200":
          description: OpenAPI 3.1
          content: {application/yaml: {schema: {type: string}}}
  /v1/content/{cid}/receipt:
    get:
      operationId: getReceipt
      summary: The operator's signed EIP-712 statement of what it has observed of a CID
      parameters:
        - { name: cid, in: path, required: true, schema: { type: string } }
        - name: nonce
          in: query
          description: Up to 256 bytes of UTF-8, signed and returned unchanged.
          schema: { type: string, maxLength: 256 }
        - name: chain
          in: query
          description: The EVM chain whose registry is the domain. The default is the first with an operator key.
          schema: { type: string }
      responses:
        '200':
          description: The argument of viem's verifyTypedData.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/SignedReceipt' }
        '400': { $ref: '#/components/responses/Error' }
        '404': { $ref: '#/components/responses/Error' }
        '501': { $ref: '#/components/responses/Error' }
        '503': { $ref: '#/components/responses/Error' }
components:
  parameters:
    Cid: {name: cid, in: path, required: true, schema: {type: string}, description: Either version in any common multibase.}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
    Before: {name: before, in: query, schema: {type: string}, description: The `next` of the page before.}
  responses:
    Error:
      description: Any failure. 429 and 503 carry Retry-After.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Verdict:
      description: It is
      content: {application/json: {schema: {type: object, required: [status], properties: {status: {type: string}}}}}
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error:
          type: object
          required: [reason, details]
          properties:
            reason: {type: string, description: A code for programs.}
            details: {type: string, description: What to do.}
    Next: {type: [string, "null"], description: Pass it as `before` for the next page.}
    Amount: {type: string, pattern: "^[0-9]+$"}
    Time: {type: string, format: date-time}
    State: {type: string, enum: [staged, confirming, fetching, pinned, failed, expired, blocked]}
    PaymentKind: {type: string, enum: [pin, parse, keep, deposit, invalid, unmatched]}
    Config:
      type: object
      required: [chains, unavailable, gateway, limits]
      properties:
        chains: {type: array, items: {$ref: "#/components/schemas/Chain"}}
        unavailable: {type: array, items: {type: string}, description: Chains that cannot be read just now.}
        gateway: {type: string}
        limits:
          type: object
          description: Periods are in seconds.
          properties:
            minimumPeriod: {type: integer}
            gracePeriod: {type: integer}
            fetchDeadline: {type: integer}
            minimumBillableSize: {type: integer}
            maxSize: {type: integer}
            maxBlocks: {type: integer}
            maxDescriptorSize: {type: integer}
            maxDescriptorRoots: {type: integer}
    Chain:
      type: object
      required: [name, type, tokens]
      properties:
        name: {type: string}
        type: {type: string, enum: [evm, solana]}
        rpc: {type: string, description: An endpoint for wallets.}
        explorer: {type: string}
        chainId: {type: integer}
        registry: {type: string}
        startBlock: {type: integer}
        operator: {type: string}
        acceptanceWindow: {type: integer, description: Seconds until an escrowed payment can be taken back.}
        confirmations: {type: integer}
        treasury: {type: string}
        tokens:
          type: array
          description: The default first.
          items:
            type: object
            required: [address, symbol, decimals, native, price, minimum]
            properties:
              address: {type: string}
              symbol: {type: string}
              decimals: {type: integer}
              native: {type: boolean}
              price: {$ref: "#/components/schemas/Amount", description: Base units per GiB-day.}
              minimum: {$ref: "#/components/schemas/Amount"}
        prices:
          type: array
          description: Every price so far, where the chain does not record what a payment bought.
          items:
            type: object
            required: [token, from]
            properties:
              token: {type: string}
              from: {$ref: "#/components/schemas/Time"}
              price: {type: [string, "null"]}
    Quote:
      type: object
      required: [size, billableSize, estimated, seconds, byteSeconds, amounts]
      properties:
        cid: {type: [string, "null"]}
        size: {type: integer}
        billableSize: {type: integer}
        estimated: {type: boolean, description: The size is declared by the content and not yet measured.}
        seconds: {type: integer, description: The time asked for or the minimum period.}
        byteSeconds: {$ref: "#/components/schemas/Amount"}
        amounts:
          type: array
          items:
            type: object
            required: [chain, token, symbol, decimals, amount, display]
            properties:
              chain: {type: string}
              token: {type: string}
              symbol: {type: string}
              decimals: {type: integer}
              amount: {$ref: "#/components/schemas/Amount"}
              display: {type: string}
              paymentUrl: {type: [string, "null"], description: A Solana Pay URL when a CID was given.}
    Content:
      type: object
      required: [cid, state, reason, size, billableSize, paidUntil, replicas, archived, payments]
      properties:
        cid: {type: string, description: CIDv1 in base32.}
        state: {$ref: "#/components/schemas/State"}
        reasonCode: {type: [string, "null"]}
        reason: {type: [string, "null"], description: Null only when pinned.}
        size: {type: [integer, "null"]}
        billableSize: {type: [integer, "null"]}
        paidUntil: {type: [string, "null"], format: date-time}
        replicas: {type: integer}
        archived: {type: boolean}
        createdAt: {$ref: "#/components/schemas/Time"}
        upToDate: {type: boolean, description: False for the moment between a change in its payments and its new period.}
        members: {type: array, items: {type: string}, description: The roots that its JSON refers to.}
        paymentCount: {type: integer}
        payments: {type: array, items: {$ref: "#/components/schemas/Payment"}, description: Oldest first.}
    Payment:
      type: object
      required: [chain, id, transaction, payer, amount, byteSeconds, time, status]
      properties:
        chain: {type: string}
        id: {type: string}
        transaction: {type: string}
        block: {type: integer}
        time: {$ref: "#/components/schemas/Time"}
        kind: {$ref: "#/components/schemas/PaymentKind"}
        cid: {type: [string, "null"]}
        subject: {type: [string, "null"], description: A deposit's wallet or the text that could not be used.}
        payer: {type: string}
        refundTo: {type: string}
        token: {type: string}
        amount: {$ref: "#/components/schemas/Amount"}
        byteSeconds: {$ref: "#/components/schemas/Amount"}
        confirmed: {type: boolean}
        final: {type: boolean}
        status: {type: string, enum: [escrowed, accepted, refunded, unmatched]}
        refundOwed: {type: boolean}
        reasonCode: {type: [string, "null"]}
        reason: {type: [string, "null"]}
        settlement: {type: [string, "null"], description: The transaction that accepted or refunded it.}
    HistoryEntry:
      type: object
      required: [time, kind, detail]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        kind:
          type: string
          enum: [paid, accepted, refunded, fetched, pinned, failed, audited, damaged, restored, repaired, recovered, released]
        detail: {type: string}
        chain: {type: [string, "null"]}
        transaction: {type: [string, "null"]}
    Status:
      type: object
      required: [ready, chains, cluster, archive, providers, queue]
      properties:
        ready: {type: boolean}
        chains:
          type: array
          items:
            type: object
            required: [name, head, cursor, finalized, payments]
            properties:
              name: {type: string}
              head: {type: integer}
              cursor: {type: integer}
              finalized: {type: integer}
              payments: {type: integer}
              unsettled: {type: integer}
              readThrough: {$ref: "#/components/schemas/Time"}
              polledAt: {type: [string, "null"], format: date-time}
              error: {type: [string, "null"]}
              halted: {type: [string, "null"]}
        cluster:
          type: object
          properties: {ok: {type: boolean}, peers: {type: integer}, required: {type: integer}}
        archive:
          type: object
          properties: {ok: {type: boolean}, required: {type: integer}}
        providers:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              kind: {type: string, enum: [archive, service, gateway]}
              ok: {type: boolean}
              latencyMs: {type: number}
              calls: {type: integer}
              errors: {type: integer}
              objects: {type: integer}
              bytes: {type: integer}
              monthlyCost: {type: [string, "null"], description: Dollars for storage without egress.}
        queue:
          type: object
          properties: {waiting: {type: integer}, active: {type: integer}, retrying: {type: integer}}
    SignedReceipt:
      type: object
      required: [address, domain, types, primaryType, message, signature]
      properties:
        address: { type: string, description: The signer. Compare it with the registry's operatorAt(issuedAt). }
        domain:
          type: object
          required: [name, version, chainId, verifyingContract]
          properties:
            name: { const: Holdfast }
            version: { const: '1' }
            chainId: { type: integer }
            verifyingContract: { type: string }
        types:
          type: object
          additionalProperties:
            type: array
            items:
              type: object
              required: [name, type]
              properties:
                name: { type: string }
                type: { type: string }
        primaryType: { const: Receipt }
        message: { $ref: '#/components/schemas/Receipt' }
        signature: { type: string, pattern: '^0x[0-9a-f]{130}$' }
    Receipt:
      type: object
      description: Times are Unix seconds. What has not been observed is zero.
      required: [cid, state, size, paidUntil, grants, replicas, replicasCheckedAt, archiveDigest, archiveCheckedAt, issuedAt, nonce]
      properties:
        cid: { type: string }
        state: { type: string, enum: [staged, confirming, fetching, pinned, failed, expired, blocked] }
        size: { type: integer }
        paidUntil: { type: integer }
        grants:
          type: array
          items:
            type: object
            required: [chain, id, time, duration]
            properties:
              chain: { type: string }
              id: { type: string }
              time: { type: integer }
              duration: { type: integer }
        replicas: { type: integer }
        replicasCheckedAt: { type: integer }
        archiveDigest: { type: string, pattern: '^0x[0-9a-f]{64}$', description: The SHA-256 of the archived CAR. }
        archiveCheckedAt: { type: integer }
        issuedAt: { type: integer }
        nonce: { type: string }
    DatedPrice:
      type: object
      required: [token, from, price]
      properties:
        token: { type: string }
        from: { type: string, format: date-time }
        price: { type: [string, 'null'], description: Base units per GiB-day; null where the token stopped being accepted. }
