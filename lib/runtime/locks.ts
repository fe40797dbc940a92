/** Keys of Postgres advisory locks. */
export const LOCKS = {
  /** The key that Prisma's own migrations take. */
  migrations: 72_707_369,
  embeddedUsers: 77_260_001,
  /** Held by whatever changes stations, routes, trains or imported data. */
  network: 77_260_002,
  /** With a job's number: held by the worker that runs it. */
  job: 77_260_003,
  /** Publications take turns, so that their ids rise in the order of commit. */
  publishing: 77_260_004,
  accounts: 77_260_005,
};
