import { invalidParams, RpcError } from "./errors.js";
import type { Methods } from "./params.js";

/** Answers the text of a JSON-RPC 2.0 request or batch. */
export async function dispatch(methods: Methods, body: string): Promise<string> {
  let request: unknown;
  try {
    request = JSON.parse(body);
  } catch {
    return JSON.stringify(refusal(null, new RpcError(-32700, "Parse error")));
  }
  const answering = Array.isArray(request)
    ? Promise.all(request.map((it) => answer(methods, it)))
    : answer(methods, request);
  return JSON.stringify(await answering);
}

async function answer(methods: Methods, request: unknown) {
  const { id = null, method, params } = Object(request) as Record<string, unknown>;
  try {
    if (typeof method !== "string") throw new RpcError(-32600, "Invalid request");
    const handler = Object.hasOwn(methods, method) ? methods[method] : undefined;
    if (!handler) throw new RpcError(-32601, "Method not found");
    const positional = params ?? [];
    if (!Array.isArray(positional)) throw invalidParams("expected a list");
    return { jsonrpc: "2.0", id, result: await handler(...positional) };
  } catch (error) {
    return refusal(
      id,
      error instanceof RpcError ? error : new RpcError(-32603, `Internal error: ${error}`),
    );
  }
}

function refusal(id: unknown, { code, message, data }: RpcError) {
  return { jsonrpc: "2.0", id, error: { code, message, data } };
}
