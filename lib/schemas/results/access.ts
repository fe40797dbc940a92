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
export const keysResult = named(
  "Keys",
  listOf(z.object({ id: figure, name: words, start: words, role: roleSchema, lastUsedAt: words.nullable() })),
);
export const newKeyResult = named("NewKey", z.object({ id: figure, key: words }));
export const secondPersonResult = named("SecondPerson", z.object({ required: z.boolean() }));
export const auditResult = named(
  "AuditPage",
  pagesOf(z.object({ id: figure, at: words, by: words, action: words, subject: words })),
);
