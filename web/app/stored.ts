import { useState } from "react";

/** State that survives a reload, where the browser allows storage. */
export function useStored<T>(key: string, area: "localStorage" | "sessionStorage") {
  const [value, setValue] = useState<T | undefined>(() => {
    try {
      return JSON.parse(window[area].getItem(key) ?? "");
    } catch {
      return undefined;
    }
  });
  function store(next: T | undefined) {
    setValue(next);
    try {
      if (next === undefined) window[area].removeItem(key);
      else window[area].setItem(key, JSON.stringify(next));
    } catch (refused) {
      console.warn(refused);
    }
  }
  return [value, store] as const;
}
