// Stand-ins for what lies between RailQuota and an operator's Postgres. Each gives an address that leads through it.

import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { TLSSocket } from "node:tls";
import pg from "pg";

const closers = [];
afterEach(() => closers.splice(0).forEach((close) => close()));

function watched(socket) {
  closers.push(() => socket.destroy());
  return socket.on("error", () => {}).setNoDelay();
}

async function serve(url, onSocket) {
  const server = createServer((socket) => onSocket(watched(socket))).listen(0, "127.0.0.1");
  await once(server, "listening");
  closers.push(() => server.close());
  return Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href;
}

function relay(socket, url) {
  const { hostname, port } = new URL(url);
  const upstream = watched(connect(Number(port || 5432), hostname));
  socket.on("close", () => upstream.destroy()).pipe(upstream);
  upstream.on("close", () => socket.destroy()).pipe(socket);
}

/** A link that can break, as when Postgres dies: every connection ends, and new ones are turned away. */
export async function breakableLink(url) {
  const sockets = new Set();
  const link = {
    isUp: true,
    turnedAway: 0,
    /** Called for each piece that a client sends, before it is passed on. */
    onData() {},
    break() {
      link.isUp = false;
      for (const socket of sockets) socket.destroy();
      sockets.clear();
    },
    url: await serve(url, (socket) => {
      link.turnedAway += Number(!link.isUp);
      if (!link.isUp) return socket.destroy();
      sockets.add(socket.on("data", () => link.onData()));
      relay(socket, url);
    }),
  };
  return link;
}

const LET_IN = Buffer.from("R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I");
const GOODBYE = Buffer.from("X\0\0\0\x04");

/** Like PgBouncer, it takes no `options` at start-up. In transaction mode, its clients share one connection. */
export function pooler(url, mode) {
  async function open() {
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    return watched(client.connection.stream.removeAllListeners("data"));
  }
  let shared;
  return serve(url, async (socket) => {
    const [startUp] = await once(socket, "data");
    if (startUp.includes("\0options\0")) return socket.destroy();
    const upstream = await (mode === "session" ? open() : (shared ??= open()));
    if (mode === "session") socket.on("close", () => upstream.destroy());
    socket.on("data", (piece) => {
      if (piece.equals(GOODBYE)) return socket.end();
      upstream.removeAllListeners("data").on("data", (answer) => socket.write(answer));
      upstream.write(piece);
    });
    socket.write(LET_IN);
  });
}

/** Node.js makes keys but no certificates, so this writes the shortest one that it accepts. */
function selfSigned(host) {
  function der(tag, ...parts) {
    const body = Buffer.concat(parts);
    return Buffer.concat([Buffer.from([tag, ...(body.length < 128 ? [] : [0x81]), body.length]), body]);
  }
  const sequence = (...parts) => der(0x30, ...parts);
  const ed25519 = sequence(der(6, Buffer.from("2b6570", "hex")));
  const name = sequence(
    der(0x31, sequence(der(6, Buffer.from("550403", "hex")), der(12, Buffer.from(host)))),
  );
  const validity = sequence(der(23, Buffer.from("200101000000Z")), der(23, Buffer.from("491231000000Z")));
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const key = publicKey.export({ type: "spki", format: "der" });
  const body = sequence(der(2, Buffer.of(1)), ed25519, name, validity, name, key);
  const signed = sequence(body, ed25519, der(3, Buffer.of(0), sign(null, body, privateKey)));
  return {
    cert: new X509Certificate(signed).toString(),
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
}

/** A server that encrypts, with a certificate for "localhost" that it signed itself. */
export async function encrypting(url) {
  const identity = selfSigned("localhost");
  return {
    certificate: identity.cert,
    url: await serve(url, (socket) =>
      socket.once("data", () =>
        socket.write("S", () => relay(watched(new TLSSocket(socket, { isServer: true, ...identity })), url)),
      ),
    ),
  };
}
