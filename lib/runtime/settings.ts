import { resolve } from "node:path";
import envPaths from "env-paths";
import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text";

/** How the application, its workers and its commands show among a database's connections. */
export const APPLICATION_NAME = "railquota";

/** Where the embedded database, generated secrets and uploads are kept. */
export function dataFolder(): string {
  return resolve(process.env.RAILQUOTA_DATA || envPaths("railquota", { suffix: "" }).data);
}

/** The folder of package.json. */
export function packageRoot(): string {
  return process.env.RAILQUOTA_ROOT ?? process.cwd();
}

export function listenAddress(): { host: string; port: number } {
  const port = process.env.PORT || "3000";
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new InputError(`PORT is ${quoted(port)}, but must be a number from 0 to 65535`);
  return { host: process.env.HOST || "127.0.0.1", port: Number(port) };
}

export function httpAddress({ host, port }: { host: string; port: number }): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Undefined when the embedded database is to be used. */
export function externalDatabaseUrl(): string | undefined {
  const url = process.env.DATABASE_URL;
  if (url && !/^postgres(ql)?:\/\//.test(url))
    throw new InputError("DATABASE_URL must look like postgresql://user:password@host:5432/database");
  return url || undefined;
}

/** Where new troubles are posted, if anywhere. */
export function webhookUrl(): URL | undefined {
  const text = process.env.RAILQUOTA_WEBHOOK_URL;
  if (!text) return undefined;
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    throw new InputError("RAILQUOTA_WEBHOOK_URL must look like https://alerts.example.org/hook");
  return new URL(text);
}
