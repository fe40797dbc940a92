import pg from "pg";
import { codeOf, messageOf } from "@/lib/errors";

const CONNECT_MS = 10_000;

/**
 * Set after connecting, since PgBouncer refuses them at start-up, and `options=` in the address would replace them.
 * A worker's lock is on an idle connection, and an import reads its file inside a transaction. Both must end only when their machine stops answering.
 */
const SESSION_SETTINGS = {
  DateStyle: "ISO, YMD",
  TimeZone: "UTC",
  extra_float_digits: "3",
  // As in the embedded database, on which the queries are tuned.
  jit: "off",
  idle_session_timeout: "0",
  idle_in_transaction_session_timeout: "0",
  transaction_timeout: "0",
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
};

// Not through `URL`, which refuses an address whose host is a socket's folder. Of two values, the driver takes the last.
function parameterIn(url: string, name: string): string | undefined {
  return new URLSearchParams(url.split("?")[1]).getAll(name).at(-1) || undefined;
}

function withParameter(url: string, name: string, value: string): string {
  return `${url}${url.includes("?") ? "&" : "?"}${name}=${encodeURIComponent(value)}`;
}

export function schemaIn(url: string): string | undefined {
  return parameterIn(url, "schema");
}

export function withSchema(url: string, schema: string): string {
  return withParameter(url, "schema", schema);
}

export function clientConfig(url: string): pg.ClientConfig {
  // The driver checks the certificate in these modes too, and warns at length that a later version will not.
  const isChecked =
    ["prefer", "require", "verify-ca"].includes(parameterIn(url, "sslmode") ?? "") &&
    parameterIn(url, "uselibpqcompat") !== "true";
  return {
    connectionString: isChecked ? withParameter(url, "sslmode", "verify-full") : url,
    keepAlive: true,
    keepAliveInitialDelayMillis: 30_000,
  };
}

/** Makes a connection read and write alike, whatever the defaults of its server, database and user. */
export async function prepareSession(
  client: pg.ClientBase,
  url: string,
  more: Record<string, string> = {},
): Promise<void> {
  const schema = schemaIn(url);
  // Postgres has `transaction_timeout` only from release 17.
  await client.query(
    "SELECT set_config(key, value, false) FROM json_each_text($1) WHERE current_setting(key, true) IS NOT NULL",
    [{ ...SESSION_SETTINGS, ...(schema && { search_path: pg.escapeIdentifier(schema) }), ...more }],
  );
}

/** A connection on which nothing has been set. */
export async function withBareClient<Result>(
  url: string,
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = newClient(url).on("error", () => {});
  await client.connect().catch((error: unknown) => {
    throw new Error(
      `Cannot reach the database ${client.database} at ${client.host}:${client.port}: ${messageOf(error).replace(/[\s.:]+$/, "")}. ${adviceOn(error)}`,
    );
  });
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

function newClient(url: string): pg.Client {
  try {
    return new pg.Client({ ...clientConfig(url), connectionTimeoutMillis: CONNECT_MS });
  } catch (error) {
    throw new Error(`DATABASE_URL cannot be used: ${messageOf(error)}`, { cause: error });
  }
}

function adviceOn(error: unknown): string {
  const [code = "", message] = [codeOf(error), messageOf(error)];
  const unchecked = "or use sslmode=no-verify to encrypt without checking who answers.";
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return `In DATABASE_URL, give the host name that is on the certificate, ${unchecked}`;
  if (/SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code))
    return `In DATABASE_URL, add sslrootcert=FILE with the certificate of the server or of its issuer, ${unchecked}`;
  if (/does not support SSL/.test(message)) return "Turn on TLS there, or take sslmode out of DATABASE_URL.";
  if (/no encryption|SSL required/.test(message))
    return "If the server takes only encrypted connections, add sslmode=require to DATABASE_URL.";
  return "Check DATABASE_URL.";
}
