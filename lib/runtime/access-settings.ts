import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@/lib/errors";
import { listed } from "@/lib/text";
import { dataFolder, httpAddress, listenAddress } from "./settings";

const SECRET_CHARACTERS = 64;

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** The address by which people reach RailQuota through a proxy or a name. */
export function publicUrl(): URL | undefined {
  const text = process.env.RAILQUOTA_PUBLIC_URL;
  if (!text) return undefined;
  if (!/^https?:\/\/[^/?#@]+\/?$/.test(text) || !URL.canParse(text))
    throw new InputError("RAILQUOTA_PUBLIC_URL must look like https://quotas.example.org, with no path");
  return new URL(text);
}

export function isExposed(): boolean {
  return publicUrl() !== undefined || !isLoopback(listenAddress().host);
}

export function ownAddress(): string {
  return publicUrl()?.origin ?? httpAddress(listenAddress());
}

export interface SingleSignOn {
  discoveryUrl: string;
  clientId: string;
  clientSecret?: string;
  authentication: "post" | "basic";
  /** An address counts as verified where the provider does not say. */
  trustsEmail: boolean;
}

/** The first choice is the default. */
function choiceIn<Choice extends string>(name: string, choices: Choice[]): Choice {
  const choice = choices.find((item) => item === (process.env[name] || choices[0]));
  if (!choice) throw new InputError(`${name} must be ${listed(choices, "or")}`);
  return choice;
}

export function singleSignOn(): SingleSignOn | undefined {
  const {
    RAILQUOTA_OIDC_ISSUER: issuer,
    RAILQUOTA_OIDC_CLIENT_ID: clientId,
    RAILQUOTA_OIDC_CLIENT_SECRET: clientSecret,
  } = process.env;
  if (!issuer && !clientId) return undefined;
  if (!issuer || !clientId || !URL.canParse(issuer))
    throw new InputError(
      "Single sign-on needs both RAILQUOTA_OIDC_ISSUER, as a URL, and RAILQUOTA_OIDC_CLIENT_ID",
    );
  const authentication = choiceIn("RAILQUOTA_OIDC_CLIENT_AUTH", ["post", "basic"]);
  if (authentication === "basic" && !clientSecret)
    throw new InputError("RAILQUOTA_OIDC_CLIENT_AUTH=basic needs RAILQUOTA_OIDC_CLIENT_SECRET");
  return {
    discoveryUrl: `${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`,
    clientId,
    clientSecret,
    authentication,
    trustsEmail: choiceIn("RAILQUOTA_OIDC_TRUST_EMAIL", ["false", "true"]) === "true",
  };
}

/** Signs session cookies. Losing it only signs everyone out. */
export function sessionSecret(): string {
  const path = join(dataFolder(), "session-secret");
  mkdirSync(dataFolder(), { recursive: true, mode: 0o700 });
  // If two processes write at once, the first one's holds.
  if (!existsSync(path) || readFileSync(path).length < SECRET_CHARACTERS)
    writeFileSync(path, randomBytes(SECRET_CHARACTERS / 2).toString("hex"), { flag: "a", mode: 0o600 });
  return readFileSync(path, "utf8").slice(0, SECRET_CHARACTERS);
}
