/** Keys of Postgres advisory locks. */
export const LOCKS = {
  /** The key that Prisma's own migrations take. */
  migrations: 72_707_369,
  embeddedUsers: 77_260_001,
  /** Held by whatever changes stations, routes, trains or imported data. */
  network: 77_260_002,
  /** With a hash of its name: shared by the process in which one of the queue's pools runs. With 0: by every worker. */
  worker: 77_260_003,
  /** Held by whoever publishes, withdraws or rolls back. */
  publishing: 77_260_004,
  accounts: 77_260_005,
  /** Held from adding to the feed until the commit, so that its ids rise in the order of commit. */
  feed: 77_260_006,
  /** With a train's number: held by whoever works out its standings. */
  standings: 77_260_007,
  /** Held while standings are written, since all trains add to the same few totals. */
  standingTotals: 77_260_008,
  /** Held while new troubles are noted for the webhook. */
  troubles: 77_260_009,
};
