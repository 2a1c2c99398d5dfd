import type { WebSocket } from "ws";
import { dispatch } from "./dispatch.js";
import type { Ledger } from "./ledger.js";
import { commitment, integer, type Methods, signature } from "./params.js";
import type { Commitment } from "./slots.js";

const CHECK_MS = 20;
let lastId = 0;

/** Serves `signatureSubscribe`, which clients wait on to confirm a transaction. */
export function serveSubscriptions(ledger: Ledger, socket: WebSocket): void {
  const waiting = new Map<number, { signature: string; commitment: Commitment }>();
  const methods: Methods = {
    signatureSubscribe: (it, options) => {
      waiting.set(++lastId, { signature: signature(it), commitment: commitment(options) });
      return lastId;
    },
    // A subscription ends with its notification, but clients still unsubscribe afterwards.
    signatureUnsubscribe: (id) => {
      waiting.delete(integer(id));
      return true;
    },
    ping: () => null,
  };
  const timer = setInterval(() => {
    for (const [subscription, wanted] of waiting) {
      const landed = ledger.transaction(wanted.signature, wanted.commitment);
      if (!landed) continue;
      waiting.delete(subscription);
      const result = { context: { slot: landed.slot }, value: { err: landed.meta.err } };
      socket.send(
        JSON.stringify({
          jsonrpc: "2.0",
          method: "signatureNotification",
          params: { subscription, result },
        }),
      );
    }
  }, CHECK_MS);
  socket.on("message", async (data) => socket.send(await dispatch(methods, data.toString())));
  socket.on("error", () => socket.terminate());
  socket.on("close", () => clearInterval(timer));
}
