import { Command, Option } from "commander";

const HELP = `
Settings, from the environment:
  PORT, HOST            where to listen (3000, 127.0.0.1); any but a loopback address needs sign-in
  DATABASE_URL          your own Postgres 15 or later; unset starts the embedded one
  RAILQUOTA_DATA        the folder for the embedded database, secrets and uploads
  RAILQUOTA_PUBLIC_URL  the address that people use, if it is a name or a proxy's
  RAILQUOTA_WEBHOOK_URL where new troubles are posted
  RAILQUOTA_LOG         debug, info, warn, error or silent (info)

Example:
  PORT=8080 railquota start`;

export function startCommand(): Command {
  return new Command("start")
    .description("Start the database, the web application and a worker. Ctrl-C stops them")
    .addOption(new Option("--dev", "reload pages as their source changes").hideHelp())
    .addHelpText("after", HELP)
    .action(async ({ dev = false }: { dev?: boolean }) => (await import("../actions/serve")).serve(dev));
}
