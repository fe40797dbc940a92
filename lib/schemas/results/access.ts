import { z } from "zod";
import { roleSchema } from "../access";
import { figure, listOf, named, pagesOf, words } from "./common";

export const sessionResult = named(
  "Session",
  z.object({
    user: z.object({ name: words, role: roleSchema }).nullable(),
    needsSignIn: z.boolean(),
    hasAccounts: z.boolean(),
    hasSingleSignOn: z.boolean(),
    needsSecondPerson: z.boolean(),
  }),
);
export const signedInResult = named("SignedIn", z.object({ email: words }));
export const singleSignOnResult = named("SingleSignOn", z.object({ url: words }));
export const usersResult = named(
  "Users",
  listOf(z.object({ id: words, email: words, name: words, role: roleSchema, isInvited: z.boolean() })),
);
export const invitedResult = named(
  "Invited",
  z.object({ id: words, link: words.nullable().describe("To set a password with; null if one was given") }),
);
export const roleChangeResult = named(
  "RoleChange",
  z.object({ id: words, effects: z.array(words).describe("What it does to their API keys and schedules") }),
);
export const keysResult = named(
  "Keys",
  listOf(
    z.object({
      id: figure,
      name: words,
      start: words,
      role: roleSchema.describe("The scope that it was made with"),
      lastUsedAt: words.nullable(),
      currentRole: roleSchema.describe("What it can do now: its scope, or its maker's role if that is less"),
      madeBy: words
        .nullable()
        .describe("Its maker's email address, or Local user; null if that is no longer known"),
      isMakerRemoved: z.boolean(),
    }),
  ),
);
export const newKeyResult = named("NewKey", z.object({ id: figure, key: words }));
export const secondPersonResult = named("SecondPerson", z.object({ required: z.boolean() }));
export const auditResult = named(
  "AuditPage",
  pagesOf(z.object({ id: figure, at: words, by: words, action: words, subject: words })),
);
