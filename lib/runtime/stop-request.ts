const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Resolves on Ctrl-C or the like. A process that npm or RailQuota started also stops when its parent is gone, since
 * npm's shell does not pass signals on.
 */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve());
    process.once("disconnect", resolve);
    // That listener must not keep alive a worker that failed to start, or its parent would never start another.
    process.channel?.unref();
    // The parent may have died while this process was still loading.
    if (process.connected === false) resolve();
    if (process.env.npm_lifecycle_event === undefined) return;
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && resolve(), 500).unref();
  });
}
