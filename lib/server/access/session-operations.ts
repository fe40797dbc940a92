import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import { z } from "zod";
import { InputError, SignInError, TooOftenError } from "@/lib/errors";
import { singleSignOn } from "@/lib/runtime/access-settings";
import { passwordChangeSchema, signInSchema } from "@/lib/schemas/access";
import { sessionResult, signedInResult, singleSignOnResult } from "@/lib/schemas/results/access";
import { doneResult } from "@/lib/schemas/results/common";
import { counted } from "@/lib/text";
import { store, transaction } from "../db/database";
import { actorIfAny, currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { operation, type Context } from "../operation/operation";
import { getAuth } from "./auth";
import { hasAccounts, needsSignIn } from "./identify";
import { setPassword } from "./invitations";
import { needsSecondPerson } from "./second-person";
import { beginSingleSignOn } from "./single-sign-on";

const WINDOW_SECONDS = 15 * 60;
const BY_ACCOUNT = new RateLimiterMemory({ points: 10, duration: WINDOW_SECONDS });
/** Higher, since a whole office may share one address. */
const BY_ADDRESS = new RateLimiterMemory({ points: 100, duration: WINDOW_SECONDS });

function passCookies({ headers }: { headers: Headers }, { answerHeaders }: Context): void {
  for (const cookie of headers.getSetCookie()) answerHeaders?.append("Set-Cookie", cookie);
}

/** An attempt is counted before it is checked, so that many at once cannot pass the limit. A success is not held against anyone. */
async function startSession(email: string, password: string, context: Context): Promise<void> {
  const address = context.address ?? "";
  await BY_ADDRESS.consume(address)
    .then(() => BY_ACCOUNT.consume(email))
    .catch(({ msBeforeNext }: RateLimiterRes) => {
      throw new TooOftenError(
        `There have been too many attempts. Try again in ${counted(Math.ceil(msBeforeNext / 60_000), "minute")}.`,
      );
    });
  const response = await (await getAuth()).api.signInEmail({ body: { email, password }, asResponse: true });
  if (!response.ok) throw new SignInError("The email address or the password is wrong.");
  await Promise.all([BY_ACCOUNT.delete(email), BY_ADDRESS.reward(address)]);
  passCookies(response, context);
}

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
  run: ({ email, password }, context) => startSession(email, password, context).then(() => ({ email })),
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
    await startSession(user.email, password, { address: context.address }).catch((error: unknown) => {
      throw error instanceof SignInError ? new InputError("The present password is wrong.") : error;
    });
    await transaction((tx) =>
      setPassword(tx, user.id, newPassword).then(() => audit(tx, "set", "their password")),
    );
    await startSession(user.email, newPassword, context);
    return {};
  },
});
