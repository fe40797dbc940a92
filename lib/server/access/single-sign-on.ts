import type { Auth } from "better-auth";
import { InputError } from "@/lib/errors";
import { singleSignOn } from "@/lib/runtime/access-settings";
import { log } from "@/lib/runtime/log";
import { createAuth } from "./auth";
import { PROVIDER, readProfile } from "./provider-profile";

export const OIDC_CALLBACK = `/api/auth/callback/${PROVIDER}`;
const ANSWER_MS = 10_000;

/** Apart from the one for passwords and sessions, since it does nothing until the provider has answered. */
let auth: Promise<Auth> | undefined;

async function createProviderAuth(): Promise<Auth> {
  const { genericOAuth } = await import("better-auth/plugins/generic-oauth");
  const settings = singleSignOn()!;
  const { discoveryUrl, clientId, clientSecret, authentication } = settings;
  return createAuth([
    genericOAuth({
      config: [
        {
          discoveryUrl,
          clientId,
          clientSecret,
          authentication,
          providerId: PROVIDER,
          scopes: ["openid", "email", "profile"],
          pkce: true,
          disableSignUp: true,
          getUserInfo: (tokens) => readProfile(tokens, settings),
          accountSubject: ({ profile }) => profile.id!,
        },
      ],
    }),
  ]);
}

/** Undefined if the provider does not answer in time. The library itself would wait for minutes. */
async function askProvider(ask: (auth: Auth) => Promise<Response>): Promise<Response | undefined> {
  if (!singleSignOn()) throw new InputError("Single sign-on is not set up.");
  const ready = await (auth ??= createProviderAuth());
  let timer: NodeJS.Timeout | undefined;
  const response = await Promise.race([
    ask(ready),
    new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), ANSWER_MS))),
  ]).finally(() => clearTimeout(timer));
  if (response) return response;
  log.error({ source: "sign-in" }, `The identity provider did not answer in ${ANSWER_MS / 1000} seconds`);
  auth = undefined;
}

/** Its body has the provider's address, and its cookies must reach the browser. */
export async function beginSingleSignOn(back: string): Promise<Response> {
  const response = await askProvider(({ api }) =>
    api.signInSocial({
      body: { provider: PROVIDER, callbackURL: back, errorCallbackURL: "/", disableRedirect: true },
      asResponse: true,
    }),
  );
  if (!response?.ok)
    throw new InputError("The identity provider cannot be reached. Try again later, or use a password.");
  return response;
}

/** Always a redirect: to the page that was asked for, or to the sign-in screen with an `error` for it to explain. */
export async function finishSingleSignOn(request: Request): Promise<Response> {
  const response = await askProvider(({ handler }) => handler(request));
  if (response?.headers.has("Location")) return response;
  const error = response ? "internal_server_error" : "no_answer";
  return new Response(null, { status: 302, headers: { Location: `/?error=${error}` } });
}
