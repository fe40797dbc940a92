import { randomBytes } from "node:crypto";
import {
  appendFileSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { reachableTemp, runPostgresTool, UNPRIVILEGED } from "./binaries";

/** Part of the data format: another major version cannot open these files. */
const POSTGRES_MAJOR = 18;
const PASSWORD_FILE = "railquota.password";

export const USER = "railquota";

const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_wal_size = 2GB
jit = off
`;

function handOver(path: string): void {
  if (UNPRIVILEGED) chownSync(path, UNPRIVILEGED.uid, UNPRIVILEGED.gid);
}

/** The cluster in a data folder, made if there is none. It appears whole or not at all, with its password inside. */
export async function ensureCluster(dataFolder: string): Promise<string> {
  const cluster = join(dataFolder, `postgres-${POSTGRES_MAJOR}`);
  if (existsSync(cluster)) return cluster;
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  const [draft, secrets] = [mkdtempSync(`${cluster}-new-`), mkdtempSync(join(reachableTemp(), "railquota-"))];
  try {
    const password = randomBytes(24).toString("hex");
    const passwordFile = join(secrets, PASSWORD_FILE);
    writeFileSync(passwordFile, password, { mode: 0o600 });
    for (const path of [draft, secrets, passwordFile]) handOver(path);
    await runPostgresTool("initdb", draft, [
      "-U",
      USER,
      "--auth=scram-sha-256",
      `--pwfile=${passwordFile}`,
      "--encoding=UTF8",
      "--locale=C",
    ]);
    appendFileSync(join(draft, "postgresql.conf"), SETTINGS);
    writeFileSync(join(draft, PASSWORD_FILE), password, { mode: 0o600, flush: true });
    handOver(join(draft, PASSWORD_FILE));
    renameSync(draft, cluster);
  } catch (error) {
    // Another start may have been first.
    if (!existsSync(cluster)) throw error;
  } finally {
    for (const path of [draft, secrets]) rmSync(path, { recursive: true, force: true });
  }
  return cluster;
}

export function passwordOf(cluster: string): string {
  return readFileSync(join(cluster, PASSWORD_FILE), "utf8").trim();
}
