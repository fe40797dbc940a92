import { useState } from "react";
import { refreshAll } from "./use-query";

export interface Action<Args extends unknown[]> {
  run: (...args: Args) => Promise<void>;
  isBusy: boolean;
  error: Error | undefined;
}

/** A change that a button makes. */
export function useAction<Args extends unknown[], Result>(
  change: (...args: Args) => Promise<Result>,
  { refresh = true, onDone }: { refresh?: boolean; onDone?: (result: Result) => void } = {},
): Action<Args> {
  const [{ isBusy, error }, setState] = useState<{ isBusy: boolean; error?: Error }>({ isBusy: false });
  async function run(...args: Args): Promise<void> {
    setState({ isBusy: true });
    try {
      const result = await change(...args);
      if (refresh) await refreshAll();
      onDone?.(result);
      setState({ isBusy: false });
    } catch (failure) {
      setState({ isBusy: false, error: failure as Error });
    }
  }
  return { run, isBusy, error };
}
