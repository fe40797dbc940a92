import type { Store } from "./database";

const memories = new WeakMap<Store, Map<string, { key: unknown; value: Promise<unknown> }>>();

/** The same store, for work that changes nothing and asks for some things again and again. */
export function remembering<Given extends Store>(store: Given): Given {
  if (memories.has(store)) return store;
  const own = { ...store };
  memories.set(own, new Map());
  return own;
}

/**
 * What `load` gives. A remembering store keeps the last of each kind, so going through a fleet in order loads
 * each thing once and holds little. Callers share the result, and must not change it.
 */
export function remembered<Value>(
  store: Store,
  kind: string,
  key: string | number,
  load: () => Promise<Value>,
): Promise<Value> {
  const memory = memories.get(store);
  if (!memory) return load();
  if (memory.get(kind)?.key !== key) memory.set(kind, { key, value: load() });
  return memory.get(kind)!.value as Promise<Value>;
}
