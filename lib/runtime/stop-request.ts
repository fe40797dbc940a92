const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Resolves on Ctrl-C or the like. A process that npm or RailQuota started also stops when its parent is gone, since
 * npm's shell does not pass signals on.
 */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
    process.once("disconnect", resolve);
    // The parent may have died while this process was still loading.
    if (process.connected === false) resolve();
    if (process.env.npm_lifecycle_event === undefined) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(), 500).unref();
  });
}
