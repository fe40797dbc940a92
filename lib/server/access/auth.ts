import type { Auth, BetterAuthOptions } from "better-auth";
import { ownAddress, sessionSecret } from "@/lib/runtime/access-settings";
import { log } from "@/lib/runtime/log";
import { store } from "../db/database";

export const COOKIE_PREFIX = "railquota";
/** The library's name for the accounts that hold passwords. */
export const PASSWORD_PROVIDER = "credential";

let auth: Promise<Auth> | undefined;

/** Passwords and sessions. It is loaded on first use, since a lone planner never needs it. */
export function getAuth(): Promise<Auth> {
  return (auth ??= createAuth());
}

export async function createAuth(plugins: BetterAuthOptions["plugins"] = []): Promise<Auth> {
  const [{ betterAuth }, { prismaAdapter }] = await Promise.all([
    import("better-auth/minimal"),
    import("better-auth/adapters/prisma"),
  ]);
  const options: BetterAuthOptions = {
    baseURL: ownAddress(),
    secret: sessionSecret(),
    database: prismaAdapter(store().db, { provider: "postgresql" }),
    emailAndPassword: { enabled: true, disableSignUp: true },
    account: { encryptOAuthTokens: true },
    advanced: { cookiePrefix: COOKIE_PREFIX },
    // Only the provider's callback is served by this library. The operations limit sign-in attempts.
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    onAPIError: { errorURL: "/" },
    logger: { level: "error", log: (level, message) => log[level]({ source: "sign-in" }, message) },
    plugins,
  };
  return betterAuth(options);
}
