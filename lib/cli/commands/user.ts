import { text } from "node:stream/consumers";
import { Argument, Command, Option } from "commander";
import { InputError } from "@/lib/errors";
import { ROLES, type Role } from "@/lib/schemas/roles";
import type * as Operations from "@/lib/server/access/user-operations";
import { print, warn } from "../output/print";

type Users = typeof Operations;
type Flags = { role: Role; name?: string; passwordStdin?: boolean };

async function withUsers(use: (users: Users) => Promise<string>): Promise<void> {
  const [{ withDatabase }, users] = await Promise.all([
    import("../input/with-database"),
    import("@/lib/server/access/user-operations"),
  ]);
  await print(await withDatabase(() => use(users)));
}

async function idOf(users: Users, email: string): Promise<string> {
  const user = (await users.listUsers({})).items.find((item) => item.email === email.toLowerCase());
  if (!user) throw new InputError(`nobody has the address ${email}`);
  return user.id;
}

async function passwordOf({ passwordStdin }: Flags): Promise<string | undefined> {
  return passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, "") : undefined;
}

function withEffects(result: string, effects: string[]): string {
  for (const effect of effects) warn(effect);
  return result;
}

function told(email: string, { link }: { link: string | null }): string {
  return link
    ? `${email} can set a password through this one-time link, for three days:\n${link}\n`
    : `${email} can sign in.\n`;
}

export function userCommand(): Command {
  const user = new Command("user")
    .description("Manage who can sign in. From the first account on, everyone must")
    .addHelpText("after", "\nExample:\n  railquota user add admin@example.org --role admin");
  const sub = (name: string, description: string, example: string): Command =>
    user
      .command(name)
      .description(description)
      .addHelpText("after", `\nExample:\n  railquota user ${example}`)
      .exitOverride();
  const stdin = (): Option =>
    new Option("--password-stdin", "read the password from standard input, instead of printing a link");
  sub("add <email>", "Add a person", "add admin@example.org --role admin")
    .addOption(new Option("--role <role>", "what they may do").choices(ROLES).makeOptionMandatory())
    .option("--name <name>", "their name")
    .addOption(stdin())
    .action((email: string, flags: Flags) =>
      withUsers(async (users) =>
        told(
          email,
          await users.createUser({
            email,
            name: flags.name,
            role: flags.role,
            password: await passwordOf(flags),
          }),
        ),
      ),
    );
  sub("list", "List everyone, with their role", "list").action(() =>
    withUsers(async (users) =>
      (await users.listUsers({})).items.map(({ email, role }) => `${email}\t${role}\n`).join(""),
    ),
  );
  sub("role <email>", "Change a person's role", "role planner@example.org approver")
    .addArgument(new Argument("<role>").choices(ROLES))
    .action((email: string, role: Role) =>
      withUsers(async (users) =>
        users
          .changeRole({ id: await idOf(users, email), role })
          .then(({ effects }) => withEffects(`${email} is now ${role}.\n`, effects)),
      ),
    );
  sub(
    "reset <email>",
    "End a person's password and sessions, and give them a new one",
    "reset admin@example.org",
  )
    .addOption(stdin())
    .action((email: string, flags: Flags) =>
      withUsers(async (users) =>
        told(
          email,
          await users.resetPassword({ id: await idOf(users, email), password: await passwordOf(flags) }),
        ),
      ),
    );
  sub("remove <email>", "Remove a person", "remove planner@example.org").action((email: string) =>
    withUsers(async (users) =>
      users
        .deleteUser({ id: await idOf(users, email) })
        .then(({ effects }) => withEffects(`${email} is removed.\n`, effects)),
    ),
  );
  return user;
}
