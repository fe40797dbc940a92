import type { GenericOAuthUserInfo } from "better-auth/plugins/generic-oauth";
import { z } from "zod";
import { messageOf } from "@/lib/errors";
import type { SingleSignOn } from "@/lib/runtime/access-settings";
import { log } from "@/lib/runtime/log";
import { store } from "../db/database";

export const PROVIDER = "oidc";
/** Less than the whole sign-in is given, so that a trusted address can still be used after it. */
const USERINFO_MS = 8000;

const claimsSchema = z.object({
  sub: z.union([z.string().min(1), z.number().transform(String)]),
  email: z.string().nullish(),
  email_verified: z.unknown().optional(),
});
type Claims = z.output<typeof claimsSchema>;
const idTokenSchema = claimsSchema.extend({ iss: z.string().min(1) });

interface Profile extends GenericOAuthUserInfo {
  /** "ISSUER#SUBJECT". A subject is unique only at its own issuer, whose address cannot hold a #. */
  id: string;
  email: string | undefined;
  emailVerified: boolean;
}

/** Who has signed in at the provider, or null if its answers cannot be used. The library has already verified the ID token. */
export async function readProfile(
  tokens: { idToken?: string; accessToken?: string },
  settings: SingleSignOn,
): Promise<Profile | null> {
  try {
    if (!tokens.idToken) throw new Error("It gave no ID token");
    const payload = Buffer.from(tokens.idToken.split(".")[1] ?? "", "base64url").toString();
    const token = idTokenSchema.parse(JSON.parse(payload));
    const id = `${token.iss}#${token.sub}`;
    // An address is verified only to link an account, so a linked one does not depend on userinfo.
    const isEnough = token.email && (token.email_verified !== undefined || (await isLinked(id)));
    const { email, email_verified: said } = isEnough
      ? token
      : await withUserinfo(token, tokens.accessToken, settings);
    // A provider that says an address is not verified is always believed.
    const emailVerified = said === undefined ? settings.trustsEmail : said === true || said === "true";
    return { id, email: email ?? undefined, emailVerified };
  } catch (error) {
    log.error({ source: "sign-in" }, `The identity provider's answer cannot be used: ${messageOf(error)}`);
    return null;
  }
}

async function isLinked(accountId: string): Promise<boolean> {
  return (await store().db.account.count({ where: { providerId: PROVIDER, accountId } })) > 0;
}

/** Some providers, such as Okta, say only at their userinfo address whether an email address is verified. */
async function withUserinfo(
  token: Claims,
  accessToken: string | undefined,
  { discoveryUrl, trustsEmail }: SingleSignOn,
): Promise<Claims> {
  const userinfo = await fetchUserinfo(discoveryUrl, token.sub, accessToken).catch((error: unknown) => {
    if (!trustsEmail || !token.email) throw error;
    log.warn({ source: "sign-in" }, `The address is trusted without userinfo: ${messageOf(error)}`);
  });
  if (!userinfo) return token;
  if (token.email && userinfo.email_verified === undefined) return token;
  // Where the two addresses differ, only userinfo's has been called verified.
  return { ...userinfo, email: userinfo.email ?? token.email };
}

/** Undefined if the provider has no userinfo address. The library does not pass on the one that it discovered. */
async function fetchUserinfo(
  discoveryUrl: string,
  subject: string,
  accessToken: string | undefined,
): Promise<Claims | undefined> {
  const signal = AbortSignal.timeout(USERINFO_MS);
  async function get(url: string, headers?: Record<string, string>): Promise<unknown> {
    const response = await fetch(url, { headers, signal });
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);
    return response.json();
  }
  const { userinfo_endpoint: url } = z
    .object({ userinfo_endpoint: z.string().nullish() })
    .parse(await get(discoveryUrl));
  if (!url) return undefined;
  const userinfo = claimsSchema.parse(await get(url, { Authorization: `Bearer ${accessToken}` }));
  // OpenID Connect Core 5.3.2 forbids using such an answer, since the access token could be another person's.
  if (userinfo.sub !== subject) throw new Error("Its userinfo has another subject than its ID token");
  return userinfo;
}
