import type pg from "pg";

export const READ_ONLY = "25006";

/**
 * After a failover, a pool's connections may all lead to a server that now only reads. So the first write that is refused for that ends
 * them: idle ones at once, and the others as they come back. New ones follow the address to whichever server it now names.
 */
export function dropReadOnlyConnections(pool: pg.Pool): void {
  const [idle, lent, stale] = [
    new Set<pg.PoolClient>(),
    new Set<pg.PoolClient>(),
    new WeakSet<pg.PoolClient>(),
  ];
  // The pool takes a client out when it reports an error, and ends it.
  const drop = (client: pg.PoolClient): void =>
    void client.emit("error", new Error("The server is read-only"));
  pool.on("connect", (client) =>
    (client as pg.Client).connection.on("errorMessage", ({ code }: { code?: string }) => {
      if (code !== READ_ONLY) return;
      for (const other of lent) stale.add(other);
      for (const other of idle) drop(other);
    }),
  );
  pool.on("acquire", (client) => {
    idle.delete(client);
    lent.add(client);
  });
  pool.on("release", (_, client) => {
    lent.delete(client);
    idle.add(client);
    // The pool does not keep a client that is ending.
    if (stale.has(client)) void (client as pg.Client).end().catch(() => {});
  });
  pool.on("remove", (client) => idle.delete(client));
}
