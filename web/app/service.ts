import { type Chain, type Config, Holdfast, HoldfastError } from "@holdfast/web";
import { QueryClient, useQuery } from "@tanstack/react-query";
import { createContext, use } from "react";

export const holdfast = new Holdfast(location.origin);
export const api = holdfast.api;

export const queries = new QueryClient({
  defaultOptions: {
    // Nothing is kept for a page that has been left, so none opens with old data.
    queries: { gcTime: 0, retry: false, networkMode: "always", refetchOnReconnect: true },
    mutations: { networkMode: "always" },
  },
});

/** Asks again every `every` milliseconds while the page is visible. */
export function useLive<T>(key: unknown[], ask: () => Promise<T>, every = 3000) {
  return useQuery({ queryKey: key, queryFn: ask, refetchInterval: every });
}

/** For `catch`: a 404 is an answer. */
export function absent(failure: unknown): null {
  if (failure instanceof HoldfastError && failure.status === 404) return null;
  throw failure;
}

export const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });

export const ConfigContext = createContext<Config | undefined>(undefined);

/** Pages are drawn only once the configuration has arrived. */
export const useConfig = () => use(ConfigContext) as Config;

export function useChain(name: string | null | undefined): Chain | undefined {
  return useConfig().chains.find((chain) => chain.name === name);
}
