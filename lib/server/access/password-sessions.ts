import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import { SignInError, TooOftenError } from "@/lib/errors";
import { counted } from "@/lib/text";
import { store } from "../db/database";
import type { Context } from "../operation/operation";
import { getAuth, PASSWORD_PROVIDER } from "./auth";

const WINDOW_SECONDS = 15 * 60;
const BY_PASSWORD = new RateLimiterMemory({ points: 10, duration: WINDOW_SECONDS });
/** Higher, since a whole office may share one address. */
const BY_ADDRESS = new RateLimiterMemory({ points: 100, duration: WINDOW_SECONDS });

export function passCookies({ headers }: { headers: Headers }, { answerHeaders }: Context): void {
  for (const cookie of headers.getSetCookie()) answerHeaders?.append("Set-Cookie", cookie);
}

/** Each new password has a new id. Undefined for a person who has none. */
export async function passwordIdOf(email: string): Promise<string | undefined> {
  const where = { providerId: PASSWORD_PROVIDER, user: { email } };
  return (await store().db.account.findFirst({ where, select: { id: true } }))?.id;
}

/** With no limit on attempts, so it is only for a password that the caller has just set. */
export async function openSession(email: string, password: string, context: Context): Promise<void> {
  const response = await (await getAuth()).api.signInEmail({ body: { email, password }, asResponse: true });
  if (!response.ok) throw new SignInError("The email address or the password is wrong.");
  passCookies(response, context);
}

/** An attempt is counted before it is checked, so that many at once cannot pass the limit. A success is not held against anyone. */
export async function attemptSignIn(email: string, password: string, context: Context): Promise<void> {
  const address = context.address ?? "";
  // Counting by password lets a new one end a lockout in every process, even if a command set it.
  const guessed = (await passwordIdOf(email)) ?? email;
  await BY_ADDRESS.consume(address)
    .then(() => BY_PASSWORD.consume(guessed))
    .catch(({ msBeforeNext }: RateLimiterRes) => {
      throw new TooOftenError(
        `There have been too many attempts. Try again in ${counted(Math.ceil(msBeforeNext / 60_000), "minute")}, or ask an admin for a link to set a new password.`,
      );
    });
  await openSession(email, password, context);
  await Promise.all([BY_PASSWORD.delete(guessed), BY_ADDRESS.reward(address)]);
}
