const STAMPED = { Publication: "at", Plan: "savedAt", Import: "createdAt", Run: "createdAt" };

/** Postgres has a clock of its own. Where this process's clock has been set, this dates new rows by it. */
export function stampRows(client) {
  return client.query(
    Object.entries(STAMPED)
      .map(
        ([table, column]) =>
          `ALTER TABLE "${table}" ALTER "${column}" SET DEFAULT '${new Date().toISOString()}'`,
      )
      .join(";"),
  );
}
