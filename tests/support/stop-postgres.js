import { rmSync } from "node:fs";

export default async function stopPostgres() {
  const { folder, server } = globalThis.testPostgres;
  await server.close();
  rmSync(folder, { recursive: true, force: true });
}
