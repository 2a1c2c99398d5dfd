import createClient, { type Client } from "openapi-fetch";
import { refusal, unreachable } from "./errors.js";
import type { components, paths } from "./generated/api.js";

export type Schemas = components["schemas"];
export type Chain = Schemas["Chain"];
export type Config = Schemas["Config"];
export type Content = Schemas["Content"];
export type Payment = Schemas["Payment"];
export type Quote = Schemas["Quote"];
export type Price = Quote["amounts"][number];
export type Api = Client<paths>;

/** Every route, typed from the OpenAPI file. A failure is thrown as a `HoldfastError`. */
export function createApi(baseUrl: string): Api {
  const api = createClient<paths>({ baseUrl });
  api.use({
    async onResponse({ response }) {
      if (!response.ok) throw refusal(response.status, await response.text());
    },
    onError: ({ error, request }) => (request.signal.aborted ? undefined : unreachable(error)),
  });
  return api;
}

/** The body of a reply. Failures have been thrown by then. */
export async function body<T>(reply: Promise<{ data?: T }>): Promise<T> {
  return (await reply).data as T;
}
