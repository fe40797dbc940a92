import { z } from "zod";
import { ForbiddenError } from "@/lib/errors";
import { secondPersonResult } from "@/lib/schemas/results/access";
import { select, type Store } from "../db/database";
import { currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";

const KEY = "secondPerson";

export async function needsSecondPerson({ db }: Store): Promise<boolean> {
  return (await db.setting.findUnique({ where: { key: KEY } }))?.value === true;
}

/** A plan that has been in force has had its second look, so anyone who may publish can roll back to it. */
export async function requireSecondPerson(store: Store, planIds: readonly number[]): Promise<void> {
  if (!(await needsSecondPerson(store))) return;
  const { person, keyId } = currentActor();
  const authors = await select<{ savedBy: string }>(
    store,
    `SELECT DISTINCT "savedBy" FROM "Plan" WHERE id = ANY($1) AND status = 'draft'`,
    [planIds],
  );
  if (authors.some(({ savedBy }) => savedBy === person))
    throw new ForbiddenError(
      "Publishing needs a second person: someone other than the one who saved the draft.",
    );
  // Its maker may be back under a new account.
  if (
    authors.length > 0 &&
    keyId !== undefined &&
    !(await store.db.user.findUnique({ where: { id: person } }))
  )
    throw new ForbiddenError(
      "Publishing needs a second person, and the maker of this API key has no account. Use a new key.",
    );
}

export const setSecondPerson = command({
  summary: "Choose whether a draft must be published by someone other than the one who saved it",
  role: "admin",
  input: z.object({ required: z.boolean() }),
  result: secondPersonResult,
  async run({ required: value }, tx) {
    await tx.db.setting.upsert({ where: { key: KEY }, create: { key: KEY, value }, update: { value } });
    await audit(tx, value ? "turned on" : "turned off", "the second person for publishing");
    return { required: value };
  },
});
