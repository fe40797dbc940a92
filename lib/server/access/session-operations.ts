import { z } from "zod";
import { fieldError, InputError, SignInError } from "@/lib/errors";
import { singleSignOn } from "@/lib/runtime/access-settings";
import { passwordChangeSchema, signInSchema } from "@/lib/schemas/access";
import { sessionResult, signedInResult, singleSignOnResult } from "@/lib/schemas/results/access";
import { doneResult } from "@/lib/schemas/results/common";
import { store, transaction } from "../db/database";
import { actorIfAny, currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { operation } from "../operation/operation";
import { getAuth } from "./auth";
import { hasAccounts, needsSignIn } from "./identify";
import { setPassword } from "./invitations";
import { attemptSignIn, openSession, passCookies, passwordIdOf } from "./password-sessions";
import { needsSecondPerson } from "./second-person";
import { beginSingleSignOn } from "./single-sign-on";

export const getSession = operation({
  summary: "Tell who is signed in, and how one can sign in",
  role: "anyone",
  input: z.object({}),
  result: sessionResult,
  async run(_, { headers = new Headers() }) {
    const actor = actorIfAny();
    return {
      user: actor && { name: actor.name, role: actor.role },
      needsSignIn: await needsSignIn(headers),
      hasAccounts: await hasAccounts(),
      hasSingleSignOn: singleSignOn() !== undefined,
      needsSecondPerson: actor !== null && (await needsSecondPerson(store())),
    };
  },
});

export const signIn = operation({
  summary: "Sign in with a password. The session is a cookie",
  role: "anyone",
  input: signInSchema,
  result: signedInResult,
  run: ({ email, password }, context) => attemptSignIn(email, password, context).then(() => ({ email })),
});

export const startSingleSignOn = operation({
  summary: "Give the address at which to sign in through OpenID Connect",
  role: "anyone",
  input: z.object({
    back: z
      .string()
      .max(100_000)
      .regex(/^\/(?![/\\])[!-~]*$/, "Give a path")
      .default("/")
      .describe("The page to come back to"),
  }),
  result: singleSignOnResult,
  async run({ back }, context) {
    const response = await beginSingleSignOn(back);
    passCookies(response, context);
    return { url: ((await response.json()) as { url: string }).url };
  },
});

export const signOut = operation({
  summary: "End this session",
  role: "anyone",
  input: z.object({}),
  result: doneResult,
  async run(_, context) {
    if (context.headers?.has("cookie"))
      passCookies(
        await (await getAuth()).api.signOut({ headers: context.headers, asResponse: true }),
        context,
      );
    return {};
  },
});

export const changePassword = operation({
  summary: "Change one's own password, and end one's other sessions",
  role: "viewer",
  input: passwordChangeSchema,
  result: doneResult,
  async run({ password, newPassword }, context) {
    const user = await store().db.user.findUnique({ where: { email: currentActor().name } });
    if (!user) throw new InputError("Only a person who has signed in has a password.");
    if (!(await passwordIdOf(user.email)))
      throw new InputError(
        "You use single sign-on, and have no password here. An admin can give you a link to set one.",
      );
    await attemptSignIn(user.email, password, { address: context.address }).catch((error: unknown) => {
      throw error instanceof SignInError ? fieldError("password", "The present password is wrong.") : error;
    });
    await transaction((tx) =>
      setPassword(tx, user.id, newPassword).then(() => audit(tx, "set", "their password")),
    );
    await openSession(user.email, newPassword, context);
    return {};
  },
});
