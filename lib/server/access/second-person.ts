import { z } from "zod";
import { ForbiddenError } from "@/lib/errors";
import { covers } from "@/lib/schemas/roles";
import { secondPersonResult } from "@/lib/schemas/results/access";
import { select, type Store } from "../db/database";
import { currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";

const KEY = "secondPerson";

export async function needsSecondPerson({ db }: Store): Promise<boolean> {
  return (await db.setting.findUnique({ where: { key: KEY } }))?.value === true;
}

export async function requireSecondPerson(store: Store, planIds: readonly number[]): Promise<void> {
  const fault = await secondPersonFault(store, planIds);
  if (fault) throw new ForbiddenError(fault);
}

/** Whether the caller must leave some plans for someone else to publish, so that a screen need not offer what would fail. */
export async function needsApprover(store: Store, planIds: readonly number[]): Promise<boolean> {
  return !covers(currentActor().role, "approver") || (await secondPersonFault(store, planIds)) !== undefined;
}

/** A plan that has been in force has had its second look, so anyone who may publish can roll back to it. */
async function secondPersonFault(store: Store, planIds: readonly number[]): Promise<string | undefined> {
  if (!(await needsSecondPerson(store))) return undefined;
  const { person, keyId } = currentActor();
  const authors = await select<{ savedBy: string }>(
    store,
    `SELECT DISTINCT "savedBy" FROM "Plan" WHERE id = ANY($1) AND status = 'draft'`,
    [planIds],
  );
  if (authors.some(({ savedBy }) => savedBy === person))
    return "Publishing needs a second person: someone other than the one who saved the draft.";
  // Its maker may be back under a new account.
  if (
    authors.length > 0 &&
    keyId !== undefined &&
    !(await store.db.user.findUnique({ where: { id: person } }))
  )
    return "Publishing needs a second person, and the maker of this API key has no account. Use a new key.";
  return undefined;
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
