#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const entry = new URL("dist/main.js", root);
if (!existsSync(entry)) {
  console.error("error: RailQuota is not built yet. Run: npm ci && npm run build");
  process.exit(1);
}
process.env.RAILQUOTA_ROOT = fileURLToPath(root);
const { main } = await import(entry.href);
await main(process.argv.slice(2), JSON.parse(readFileSync(new URL("package.json", root), "utf8")).version);
