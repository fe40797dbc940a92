import { existsSync } from "node:fs";
import { Command } from "commander";
import { InputError } from "@/lib/errors";
import { print, warn } from "../output/print";

export function backupCommand(): Command {
  return new Command("backup")
    .description("Write one consistent snapshot of all data to a file. RailQuota may be running")
    .argument("<file>", "where to write it")
    .option("--force", "replace the file if it is there")
    .addHelpText("after", "\nExample:\n  railquota backup monday.backup")
    .action(async (path: string, { force }: { force?: boolean }) => {
      if (existsSync(path) && !force)
        throw new InputError(`${path} is already there. Choose another name, or give --force`);
      const [{ withDatabaseClient }, { noteBackup, writeBackup }] = await Promise.all([
        import("@/lib/runtime/open-database"),
        import("@/lib/runtime/backup/write-backup"),
      ]);
      await withDatabaseClient((client) => writeBackup(client, path).then(() => noteBackup(client, path)));
      await print(`The backup is in ${path}\n`);
    });
}

export function restoreCommand(): Command {
  return new Command("restore")
    .description(
      "Load a backup into the embedded database or DATABASE_URL, whole or not at all. Stop RailQuota first",
    )
    .argument("<file>", "a backup from this or an earlier version")
    .option("--replace", "replace the data that is there, after backing it up in the data folder")
    .addHelpText("after", "\nExample:\n  railquota restore monday.backup --replace")
    .action(async (path: string, { replace }: { replace?: boolean }) => {
      const [
        { withDatabaseClient },
        { writeSafetyBackup },
        { checkBackup, holdsData, requireAlone, restoreBackup },
      ] = await Promise.all([
        import("@/lib/runtime/open-database"),
        import("@/lib/runtime/backup/write-backup"),
        import("@/lib/runtime/backup/restore-backup"),
      ]);
      const head = await checkBackup(path);
      await withDatabaseClient(async (client) => {
        await requireAlone(client);
        if (await holdsData(client)) {
          if (!replace) throw new InputError("the database already holds data. Give --replace to replace it");
          warn(`The data that was there is kept in ${await writeSafetyBackup(client, "restore")}`);
        }
        await restoreBackup(client, path, head);
      });
      // Opening the database finishes any upgrade, so that the SQL views are right at once.
      await (await import("../input/with-database")).withDatabase(() => Promise.resolve());
      await print(`The backup of ${head.createdAt} is restored.\n`);
    });
}
