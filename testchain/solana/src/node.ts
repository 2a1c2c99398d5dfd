import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { accountMethods } from "./account-methods.js";
import { clusterMethods } from "./cluster-methods.js";
import { dispatch } from "./dispatch.js";
import { GENESIS_BALANCES } from "./faucet.js";
import { historyMethods } from "./history-methods.js";
import { Ledger, type Options } from "./ledger.js";
import type { Methods } from "./params.js";
import { sendMethods } from "./send-methods.js";
import { serveSubscriptions } from "./subscriptions.js";

export interface SolanaNode {
  url: string;
  close(): void;
}

/** Listens on `port` and, where clients look for the WebSocket, on the next. 0 picks a free pair. */
export async function startNode(port: number, options: Options): Promise<SolanaNode> {
  const ledger = new Ledger(options, GENESIS_BALANCES);
  const methods = {
    ...clusterMethods(ledger),
    ...accountMethods(ledger),
    ...historyMethods(ledger),
    ...sendMethods(ledger),
  };
  const sockets = new WebSocketServer({ noServer: true });
  const serve = () =>
    createServer({ keepAliveTimeout: 600_000 }, (request, response) => {
      respond(methods, request, response).catch(() => response.destroy());
    }).on("upgrade", (request, stream, head) =>
      sockets.handleUpgrade(request, stream, head, (socket) => serveSubscriptions(ledger, socket)),
    );
  const servers = [serve(), serve()] as const;
  const bound = await listenOnPair(...servers, port);
  return {
    url: `http://127.0.0.1:${bound}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      for (const server of servers) server.close().closeAllConnections();
    },
  };
}

async function listenOnPair(first: Server, second: Server, port: number): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    await once(first.listen(port, "127.0.0.1"), "listening");
    const bound = (first.address() as AddressInfo).port;
    try {
      await once(second.listen(bound + 1, "127.0.0.1"), "listening");
      return bound;
    } catch (error) {
      await once(first.close(), "close");
      if (port !== 0 || attempt === 20) throw error;
    }
  }
}

async function respond(methods: Methods, request: IncomingMessage, response: ServerResponse) {
  // Wallets and dApps under development call from pages on other origins.
  response.setHeader("Access-Control-Allow-Origin", "*");
  response.setHeader("Access-Control-Allow-Headers", "*");
  if (request.method === "POST") {
    const reply = await dispatch(methods, await text(request));
    response.setHeader("Content-Type", "application/json").end(reply);
  } else if (request.method === "OPTIONS" || request.url === "/health") {
    response.end("ok");
  } else {
    response.writeHead(405).end("Use POST\n");
  }
}
