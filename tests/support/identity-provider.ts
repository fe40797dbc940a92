import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");

/** The signed part of an ID token. */
export const unsignedToken = (claims) => `${encoded({ alg: "RS256", kid: "1" })}.${encoded(claims)}`;

export const clientOf = (issuer) => ({
  RAILQUOTA_OIDC_ISSUER: issuer,
  RAILQUOTA_OIDC_CLIENT_ID: "railquota",
  RAILQUOTA_OIDC_CLIENT_SECRET: "secret",
});

/**
 * An OpenID provider on loopback that can go wrong at each step. It signs in whoever `claims` describes. `faults` gives a step
 * (discovery, authorize, token, keys or userinfo) the fault "refuses", "fails" or "hangs".
 */
export async function startFaultyProvider() {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = { issuer: "", claims: {}, userinfo: undefined, faults: {}, stop: undefined };

  function tokens(nonce) {
    const iat = Math.floor(Date.now() / 1000);
    const token = unsignedToken({
      iss: provider.issuer,
      aud: "railquota",
      iat,
      exp: iat + 60,
      nonce,
      ...provider.claims,
    });
    const signature = sign("sha256", Buffer.from(token), privateKey).toString("base64url");
    return { token_type: "Bearer", access_token: "access", id_token: `${token}.${signature}` };
  }

  let nonce;
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, provider.issuer);
    const step = pathname.startsWith("/.well-known") ? "discovery" : pathname.slice(1);
    const fault = provider.faults[step];
    const answer = (status, body) =>
      response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
    if (fault === "hangs") return;
    if (step === "authorize") {
      nonce = searchParams.get("nonce");
      const outcome = fault ? `error=${fault === "refuses" ? "access_denied" : "server_error"}` : "code=1";
      const Location = `${searchParams.get("redirect_uri")}?state=${searchParams.get("state")}&${outcome}`;
      return response.writeHead(302, { Location }).end();
    }
    if (fault) return answer(fault === "refuses" ? 401 : 500, { error: fault });
    if (step === "token") return answer(200, tokens(nonce));
    if (step === "keys") return answer(200, { keys: [{ ...publicKey.export({ format: "jwk" }), kid: "1" }] });
    if (step === "userinfo")
      return request.headers.authorization === "Bearer access"
        ? answer(200, provider.userinfo ?? provider.claims)
        : answer(401, {});
    answer(200, {
      issuer: provider.issuer,
      authorization_endpoint: `${provider.issuer}/authorize`,
      token_endpoint: `${provider.issuer}/token`,
      jwks_uri: `${provider.issuer}/keys`,
      userinfo_endpoint: `${provider.issuer}/userinfo`,
      id_token_signing_alg_values_supported: ["RS256"],
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  provider.issuer = `http://127.0.0.1:${server.address().port}`;
  provider.stop = () => server.close().closeAllConnections();
  return provider;
}
