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
        - {name: owner, in: query, schema: {type: string}}
        - {name: project, in: query, schema: {type: string}}
        - {name: tag, in: query, schema: {type: string}}
        - {name: name, in: query, schema: {type: string}, description: "Its start, in any case."}
        - {name: mediaType, in: query, schema: {type: string}, description: Such as image/png or image/*.}
        - {name: createdAfter, in: query, schema: {type: string, format: date-time}}
        - {name: createdBefore, in: query, schema: {type: string, format: date-time}}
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
                required: [count, estimated, results, next]
                properties:
                  count: {type: integer}
                  estimated: {$ref: "#/components/schemas/Estimated"}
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
      summary: Payments, pinning, audits, certificates and owners, newest first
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
                required: [count, estimated, results, next]
                properties:
                  count: {type: integer}
                  estimated: {$ref: "#/components/schemas/Estimated"}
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
                required: [count, estimated, results, next]
                properties:
                  count: {type: integer}
                  estimated: {$ref: "#/components/schemas/Estimated"}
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
      summary: Prometheus metrics, for the addresses that the operator allows
      responses:
        "200":
          description: The text format
          content: {text/plain: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/events:
    get:
      operationId: streamEvents
      summary: Server-sent events, from now on or after an id
      description: >-
        Each message has an `id`, its type as `event`, and as `data` one line of JSON with `id`,
        `type`, `timestamp` and `data`. If events after the given id are no longer kept, a `gap`
        message comes first, and then all that are.
      parameters:
        - name: Last-Event-ID
          in: header
          description: The last id seen. It wins over `after`.
          schema: { type: string, pattern: "^[0-9]{1,18}$" }
        - name: after
          in: query
          description: The last id seen, or 0 for all that are kept.
          schema: { type: string, pattern: "^[0-9]{1,18}$" }
        - name: type
          in: query
          description: Any of pinned, failed, expiring, expired, refunded and certificate, with commas between.
          schema: { type: string }
        - { name: cid, in: query, schema: { type: string } }
      responses:
        "200":
          description: A stream that stays open
          content: {text/event-stream: {schema: {type: string}}}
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
  /v1/pins:
    get:
      summary: The wallet's pins, newest first (Pinning Service API 1.0)
      security: [{token: ["pins:read"]}]
      parameters:
        - {name: cid, in: query, schema: {type: array, maxItems: 10, items: {type: string}}, explode: false}
        - {name: name, in: query, schema: {type: string, maxLength: 255}}
        - {name: match, in: query, schema: {type: string, enum: [exact, iexact, partial, ipartial], default: exact}}
        - {name: status, in: query, schema: {type: array, items: {$ref: "#/components/schemas/PinState"}, default: [pinned]}, explode: false}
        - {name: before, in: query, schema: {$ref: "#/components/schemas/Time"}}
        - {name: after, in: query, schema: {$ref: "#/components/schemas/Time"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 10}}
        - {name: meta, in: query, schema: {type: string}, description: A JSON object whose pairs must all match.}
      responses:
        "200":
          description: One page
          content: {application/json: {schema: {$ref: "#/components/schemas/PinResults"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Pin at the balance's cost; 409 INSUFFICIENT_FUNDS
      security: [{token: ["pins:write"]}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Pin"}}}
      responses:
        "202":
          description: Accepted
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/pins/{requestid}:
    get:
      summary: One pin request
      security: [{token: ["pins:read"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: Where it stands
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Replace a pin request by a new one
      security: [{token: ["pins:write"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Pin"}}}
      responses:
        "202":
          description: The new request
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Stop paying for a pin
      security: [{token: ["pins:write"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      responses:
        "202":
          description: Deleted
        default: {$ref: "#/components/responses/Error"}
  /psa/pins:
    get:
      summary: The wallet's pins, newest first (Pinning Service API 1.0)
      security: [{token: ["pins:read"]}]
      parameters:
        - {name: cid, in: query, schema: {type: array, maxItems: 10, items: {type: string}}, explode: false}
        - {name: name, in: query, schema: {type: string, maxLength: 255}}
        - {name: match, in: query, schema: {type: string, enum: [exact, iexact, partial, ipartial], default: exact}}
        - {name: status, in: query, schema: {type: array, items: {$ref: "#/components/schemas/PinState"}, default: [pinned]}, explode: false}
        - {name: before, in: query, schema: {$ref: "#/components/schemas/Time"}}
        - {name: after, in: query, schema: {$ref: "#/components/schemas/Time"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 10}}
        - {name: meta, in: query, schema: {type: string}, description: A JSON object whose pairs must all match.}
      responses:
        "200":
          description: One page
          content: {application/json: {schema: {$ref: "#/components/schemas/PinResults"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Pin at the balance's cost; 409 INSUFFICIENT_FUNDS
      security: [{token: ["pins:write"]}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Pin"}}}
      responses:
        "202":
          description: Accepted
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
  /psa/pins/{requestid}:
    get:
      summary: One pin request
      security: [{token: ["pins:read"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      responses:
        "200":
          description: Where it stands
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Replace a pin request by a new one
      security: [{token: ["pins:write"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Pin"}}}
      responses:
        "202":
          description: The new request
          content: {application/json: {schema: {$ref: "#/components/schemas/PinStatus"}}}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Stop paying for a pin
      security: [{token: ["pins:write"]}]
      parameters:
        - {name: requestid, in: path, required: true, schema: {type: string}}
      responses:
        "202":
          description: Deleted
        default: {$ref: "#/components/responses/Error"}
  /v1/account:
    get:
      summary: The wallet's balance, what it keeps, and when it runs out
      security: [{token: ["account:read"]}]
      responses:
        "200":
          description: The account
          content: {application/json: {schema: {$ref: "#/components/schemas/Account"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/auth/challenge:
    post:
      summary: A nonce, and for a wallet the message to sign
      requestBody:
        required: false
        content: {application/json: {schema: {$ref: "#/components/schemas/ChallengeRequest"}}}
      responses:
        "200":
          description: Good for ten minutes and one try
          content: {application/json: {schema: {$ref: "#/components/schemas/Challenge"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/auth/tokens:
    post:
      summary: Trade a signed EIP-4361 or Sign-In with Solana message for a token
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SignedMessage"}}}
      responses:
        "201":
          description: The token
          content: {application/json: {schema: {$ref: "#/components/schemas/IssuedToken"}}}
        default: {$ref: "#/components/responses/Error"}
    get:
      summary: The wallet's tokens that still work, newest first
      security: [{token: [tokens]}]
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - {name: before, in: query, schema: {$ref: "#/components/schemas/Time"}, description: The oldest issuedAt of the page before.}
      responses:
        "200":
          description: One page
          content: {application/json: {schema: {$ref: "#/components/schemas/AccessTokens"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/auth/tokens/{id}:
    delete:
      summary: Revoke a token
      security: [{token: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: string}, description: "`current`, or with the scope `tokens` the id of another."}
      responses:
        "204":
          description: Revoked
        default: {$ref: "#/components/responses/Error"}
  /api/v0/add:
    post:
      summary: Upload files and directories, as to Kubo
      description: Takes the options of Kubo's add that shape the DAG; docs/building/uploads.md lists them. A file inside more than 128 folders gets 413. An error's body also has Kubo's Message, Code and Type.
      parameters:
        - { name: days, in: query, description: The period to quote for., schema: { type: number, default: 30 } }
        - { name: cid-version, in: query, schema: { type: integer, enum: [0, 1] } }
        - { name: wrap-with-directory, in: query, schema: { type: boolean } }
        - { name: only-hash, in: query, schema: { type: boolean } }
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file: { type: array, items: { type: string, contentMediaType: application/octet-stream } }
      responses:
        '200':
          description: One line of JSON for each file and directory, children first.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/AddedEntry' }
        default: { $ref: '#/components/responses/Error' }
  /api/v0/version:
    post:
      summary: Kubo's version, which the ipfs command asks for before it adds
      responses:
        '200':
          description: The version.
          content:
            application/json:
              schema: { type: object, required: [Version], properties: { Version: { type: string } } }
        default: { $ref: '#/components/responses/Error' }
  /v1/car:
    post:
      summary: Upload one whole DAG as a CARv1 or CARv2
      description: If the header names no root or an empty placeholder, the root is the one block that no other links to. A DAG of more than 4,096 levels gets 413. With a bearer token it is paid from the wallet's balance, and the answer comes once it is pinned.
      security: [{}, {token: ["pins:write"]}]
      parameters:
        - { name: days, in: query, description: The period to quote for., schema: { type: number, default: 30 } }
        - { name: name, in: query, description: 'With a token, the name of the pin request.', schema: { type: string } }
      requestBody:
        required: true
        content:
          application/vnd.ipld.car: {}
      responses:
        '200':
          description: The content is staged, or pinned.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Upload' }
        default: { $ref: '#/components/responses/Error' }
  /v1/uploads:
    options:
      summary: What this tus server supports
      responses:
        '204': { description: 'See Tus-Version, Tus-Extension and Tus-Max-Size.' }
    post:
      summary: Begin a resumable upload (tus 1.0)
      parameters:
        - { name: Tus-Resumable, in: header, required: true, schema: { const: 1.0.0 } }
        - { name: Upload-Length, in: header, required: true, schema: { type: integer, minimum: 0 } }
        - { name: Upload-Metadata, in: header, description: 'filename, filetype and options of add.', schema: { type: string } }
      responses:
        '201': { description: Location is the upload's URL. }
        default: { $ref: '#/components/responses/Error' }
  /v1/uploads/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string, format: uuid } }
    head:
      summary: How much of an upload has arrived
      parameters:
        - { name: Tus-Resumable, in: header, required: true, schema: { const: 1.0.0 } }
      responses:
        '200': { description: 'See Upload-Offset, Upload-Length, Upload-Expires and, once it is staged, X-Holdfast-Cid.' }
        default: { $ref: '#/components/responses/Error' }
    patch:
      summary: Send more of an upload
      parameters:
        - { name: Tus-Resumable, in: header, required: true, schema: { const: 1.0.0 } }
        - { name: Upload-Offset, in: header, required: true, schema: { type: integer, minimum: 0 } }
      requestBody:
        required: true
        content:
          application/offset+octet-stream: {}
      responses:
        '204': { description: 'See Upload-Offset and, after the last byte, X-Holdfast-Cid.' }
        default: { $ref: '#/components/responses/Error' }
    delete:
      summary: End an upload and free its room
      parameters:
        - { name: Tus-Resumable, in: header, required: true, schema: { const: 1.0.0 } }
      responses:
        '204': { description: It is gone. }
        default: { $ref: '#/components/responses/Error' }
    post:
      summary: HEAD, PATCH or DELETE, for a client that can only POST
      parameters:
        - { name: Tus-Resumable, in: header, required: true, schema: { const: 1.0.0 } }
        - { name: X-HTTP-Method-Override, in: header, required: true, schema: { enum: [HEAD, PATCH, DELETE] } }
      responses:
        '200': { description: As for HEAD. }
        '204': { description: As for PATCH or DELETE. }
        default: { $ref: '#/components/responses/Error' }
    get:
      summary: The result of a finished upload
      parameters:
        - { name: days, in: query, description: The period to quote for., schema: { type: number, default: 30 } }
      responses:
        '200':
          description: The content and its quote.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Upload' }
        default: { $ref: '#/components/responses/Error' }
  /v1/activity:
    get:
      summary: Pins, failures and the time to pin, for the last 24 hours or 30 days (UTC), oldest first
      parameters:
        - {name: by, in: query, schema: {type: string, enum: [hour, day], default: hour}}
      responses:
        "200":
          description: At most five seconds old
          content: {application/json: {schema: {$ref: "#/components/schemas/Activity"}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/certificates:
    post:
      summary: Issue a certificate for a hash. Needs a bearer token with the issuer scope.
      security: [{token: [issuer]}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [hash]
              properties:
                hash: {type: string, description: 'SHA-256 as 64 hex digits, in any case, with or without 0x'}
                type: {type: string, default: AI decision}
                chain: {type: string, description: Defaults to the first chain that can issue}
                expiresAt: {type: string, format: date-time}
      responses:
        '202':
          description: The one certificate for this hash, new or not
          content: {application/json: {schema: {$ref: '#/components/schemas/CertificateStatus'}}}
        default: {$ref: '#/components/responses/Error'}
  /v1/certificates/config:
    get:
      summary: The issuer, and each chain's contract and trusted issuers
      responses:
        '200':
          description: What a page or another verifier needs
          content: {application/json: {schema: {$ref: '#/components/schemas/CertificateConfig'}}}
  /v1/certificates/stats:
    get:
      summary: Counts of trusted issuers' anchored certificates
      responses:
        '200':
          description: Each hash counts once
          content: {application/json: {schema: {$ref: '#/components/schemas/CertificateStats'}}}
  /v1/certificates/{hash}:
    get:
      summary: Verify a hash. An unknown one is 200 with verified false and status unknown.
      parameters:
        - {name: hash, in: path, required: true, schema: {type: string}}
        - {name: chain, in: query, schema: {type: string}, description: The chain to ask first}
      responses:
        '200':
          description: The verdict, and what each layer said
          content: {application/json: {schema: {$ref: '#/components/schemas/CertificateVerdict'}}}
        default: {$ref: '#/components/responses/Error'}
  /v1/certificates/{hash}/status:
    get:
      summary: How far issuing has come
      parameters:
        - {name: hash, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: Poll until state is anchored
          content: {application/json: {schema: {$ref: '#/components/schemas/CertificateStatus'}}}
        default: {$ref: '#/components/responses/Error'}
  /v1/content/{cid}/ownership:
    get:
      summary: Who owns a CID, whether or not it is kept here. 404 if it is not registered.
      parameters:
        - {name: cid, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: The owner and the labels
          content: {application/json: {schema: {$ref: '#/components/schemas/Ownership'}}}
        default: {$ref: '#/components/responses/Error'}
  /v1/content/{cid}/labels:
    put:
      summary: Replace the name, project and tags. Needs a bearer token of the owner's wallet.
      security: [{token: ["pins:write"]}]
      parameters:
        - {name: cid, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name: {type: [string, 'null'], maxLength: 255}
                project: {type: [string, 'null'], maxLength: 100}
                tags: {type: array, maxItems: 32, items: {type: string, maxLength: 64}}
      responses:
        '200':
          description: The owner and the new labels
          content: {application/json: {schema: {$ref: '#/components/schemas/Ownership'}}}
        default: {$ref: '#/components/responses/Error'}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  parameters:
    Cid: {name: cid, in: path, required: true, schema: {type: string}, description: Either version in any common multibase.}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
    Before: {name: before, in: query, schema: {type: string}, description: The `next` of the page before.}
  responses:
    Error:
      description: Any failure. 429 and 503 carry Retry-After. An upload gets 507 when the quota or the disk is full.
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
    Estimated: {type: boolean, description: '`count` is an estimate. It never is for up to 1,000 matches and always is past 10,000.'}
    Next: {type: [string, "null"], description: Pass it as `before` for the next page.}
    Amount: {type: string, pattern: "^[0-9]+$"}
    Time: {type: string, format: date-time}
    State: {type: string, enum: [staged, confirming, fetching, pinned, failed, expired, blocked]}
    PaymentKind: {type: string, enum: [pin, parse, keep, deposit, invalid, unmatched]}
    Config:
      type: object
      required: [chains, unavailable, gateway, limits]
      properties:
        chains:
          type: array
          description: Those that take no token come last. A retired registry is among them, without `operator` and `acceptanceWindow`.
          items: {$ref: "#/components/schemas/Chain"}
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
          items: {$ref: "#/components/schemas/DatedPrice"}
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
        warning:
          type: object
          description: Present when the service is short of room for this content. Do not pay on CAPACITY_FULL.
          required: [reason, details]
          properties:
            reason: {type: string, enum: [CAPACITY_LOW, CAPACITY_FULL]}
            details: {type: string}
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
        mediaType: {type: [string, "null"]}
        ownership: {oneOf: [{$ref: "#/components/schemas/Ownership"}, {type: "null"}]}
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
          enum: [paid, accepted, refunded, fetched, pinned, failed, audited, damaged, restored, repaired, recovered, released,
                 certified, revoked, registered, transferred, versioned]
        detail: {type: string}
        chain: {type: [string, "null"]}
        transaction: {type: [string, "null"]}
    Status:
      type: object
      required: [ready, chains, cluster, archive, providers, queue, capacity]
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
              retiredBlock: {type: integer, description: "Only for a retired registry, which is read once a day: the final block at which it was found closed."}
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
        capacity:
          type: object
          required: [level]
          properties:
            level: {type: string, enum: [ok, low, full], description: The room left for new content.}
        maintenanceUntil: {type: string, format: date-time, description: Present while repair and deletion are paused.}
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
        minimum: { type: [string, 'null'], description: The least payment in base units. A smaller pin buys no time. }
    PinState: {type: string, enum: [queued, pinning, pinned, failed]}
    Scope: {type: string, enum: ["pins:read", "pins:write", "account:read", tokens, issuer]}
    Pin:
      type: object
      required: [cid]
      properties:
        cid: {type: string}
        name: {type: string, maxLength: 255}
        origins: {type: array, maxItems: 200, items: {type: string}}
        meta: {type: object, maxProperties: 1000, additionalProperties: {type: string}}
    PinStatus:
      type: object
      required: [requestid, status, created, pin, delegates, info]
      properties:
        requestid: {type: string}
        status: {$ref: "#/components/schemas/PinState"}
        created: {$ref: "#/components/schemas/Time"}
        pin: {$ref: "#/components/schemas/Pin"}
        delegates: {type: array, minItems: 1, maxItems: 20, items: {type: string}}
        info: {type: object, additionalProperties: {type: string}, description: "Any of reason, status_details, dag_size and pinned_until."}
    PinResults:
      type: object
      required: [count, results]
      properties:
        count: {type: integer}
        results: {type: array, items: {$ref: "#/components/schemas/PinStatus"}}
    Account:
      type: object
      required: [wallet, balance, reserved, arriving, deposited, spent, usage, runsOutAt]
      properties:
        wallet: {type: string}
        balance: {$ref: "#/components/schemas/Amount"}
        reserved: {$ref: "#/components/schemas/Amount"}
        arriving: {$ref: "#/components/schemas/Amount"}
        deposited: {$ref: "#/components/schemas/Amount"}
        spent: {$ref: "#/components/schemas/Amount"}
        usage: {type: object, properties: {pins: {type: integer}, bytes: {type: integer}, billableBytes: {type: integer}}}
        runsOutAt: {type: [string, "null"], format: date-time}
    ChallengeRequest:
      type: object
      properties:
        wallet: {type: string}
        chainId: {type: integer}
        scopes: {type: array, items: {$ref: "#/components/schemas/Scope"}}
        lifetime: {type: string, default: 1d}
        label: {type: string, maxLength: 64}
    Challenge:
      type: object
      required: [nonce, domain, message]
      properties:
        nonce: {type: string}
        domain: {type: string}
        message: {type: [string, "null"]}
    SignedMessage:
      type: object
      required: [message, signature]
      properties:
        message: {type: string}
        signature: {type: string}
    IssuedToken:
      type: object
      required: [token, id, wallet, scopes, expiresAt]
      properties:
        token: {type: string}
        id: {type: string}
        wallet: {type: string}
        scopes: {type: array, items: {$ref: "#/components/schemas/Scope"}}
        expiresAt: {$ref: "#/components/schemas/Time"}
    AccessToken:
      type: object
      required: [id, wallet, scopes, label, kid, issuedAt, expiresAt]
      properties:
        id: {type: string}
        wallet: {type: string}
        scopes: {type: array, items: {$ref: "#/components/schemas/Scope"}}
        label: {type: string}
        kid: {type: string}
        issuedAt: {$ref: "#/components/schemas/Time"}
        expiresAt: {$ref: "#/components/schemas/Time"}
    AccessTokens:
      type: object
      required: [results]
      properties:
        results: {type: array, items: {$ref: "#/components/schemas/AccessToken"}}
    Upload:
      type: object
      required: [cid, state, size]
      properties:
        cid: { type: string }
        state: { type: string }
        size: { type: integer }
        stagedUntil: { type: [string, 'null'], format: date-time }
        quote:
          description: Null while no chain's prices can be read.
          oneOf: [{ $ref: '#/components/schemas/Quote' }, { type: 'null' }]
        requestid: { type: string, description: 'The pin request, if a token paid for it.' }
    AddedEntry:
      type: object
      description: Only a root has State, StagedUntil and Quote.
      required: [Name, Hash]
      properties:
        Name: { type: string }
        Hash: { type: string }
        Size: { type: string }
        Mode: { type: string }
        Mtime: { type: integer }
        MtimeNsecs: { type: integer }
        State: { type: string }
        StagedUntil: { type: string, format: date-time }
        Quote: { $ref: '#/components/schemas/Quote' }
    Activity:
      type: object
      required: [buckets]
      properties:
        buckets:
          type: array
          items:
            type: object
            required: [time, pins, failures, secondsToPin]
            properties:
              time: {$ref: "#/components/schemas/Time"}
              pins: {type: integer}
              failures: {type: integer}
              secondsToPin: {type: [number, "null"], description: The median time from a root's latest payment until it was pinned.}
    CertificateStatus:
      type: object
      properties:
        hash: {type: string}
        type: {type: string}
        chain: {type: string}
        state: {enum: [anchoring, pinning, anchored]}
        reason: {type: [string, 'null'], description: What holds it up}
        statusUrl: {type: string, description: A path on this API}
        cid: {type: [string, 'null']}
        transaction: {type: [string, 'null']}
        explorerLink: {type: [string, 'null']}
    CertificateVerdict:
      type: object
      properties:
        verified: {type: boolean}
        status: {enum: [valid, revoked, mismatch, expired, untrusted, unconfirmed, unknown]}
        hash: {type: string}
        type: {type: [string, 'null']}
        timestamp: {type: [string, 'null'], format: date-time}
        chain: {type: [string, 'null']}
        transaction: {type: [string, 'null']}
        explorerLink: {type: [string, 'null']}
        issuer: {type: [string, 'null'], description: The address that signed the anchor}
        cid: {type: [string, 'null'], description: The PDF}
        expiresAt: {type: [string, 'null'], format: date-time}
        layers:
          type: array
          items:
            type: object
            properties:
              layer: {enum: [chain, ipfs, database]}
              chain: {type: [string, 'null']}
              result: {enum: [found, absent, revoked, untrusted, mismatch, unavailable]}
              detail: {type: string}
    CertificateConfig:
      type: object
      properties:
        issuerName: {type: string}
        memoPrefix: {type: string}
        chains:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              type: {enum: [evm, solana]}
              contract: {type: [string, 'null'], description: The CertificateRegistry on EVM}
              issues: {type: boolean, description: Whether this service can anchor here}
              trustedIssuers: {type: array, items: {type: string}}
    CertificateStats:
      type: object
      properties:
        total: {type: integer}
        last24h: {type: integer}
        last7d: {type: integer}
        last30d: {type: integer}
        byType: {type: object, additionalProperties: {type: integer}}
        byChain: {type: object, additionalProperties: {type: integer}}
    Ownership:
      type: object
      properties:
        owner: {type: string}
        chain: {type: string}
        registeredAt: {type: string, format: date-time}
        previous: {type: [string, 'null'], description: The CID that this is a new version of}
        name: {type: [string, 'null']}
        project: {type: [string, 'null']}
        tags: {type: array, items: {type: string}}
