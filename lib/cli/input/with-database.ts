import { openDatabase } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import { finishUpgrade } from "@/lib/server/upgrade/finish-upgrade";

/** Opens the database for the length of a command. */
export async function withDatabase<Result>(use: (url: string) => Promise<Result>): Promise<Result> {
  const database = await openDatabase();
  try {
    connect(database.url);
    await finishUpgrade();
    return await use(database.url);
  } finally {
    await disconnect();
    await database.close();
  }
}
