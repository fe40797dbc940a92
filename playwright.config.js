import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

export default defineConfig({
  testMatch: "*.spec.ts",
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  // A test that passes only at its second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  fullyParallel: true,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 900 },
    locale: "en-GB",
    // Keeps compiled scripts between tests.
    reuseContext: true,
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    // With neither, Playwright uses the browser from `npx playwright install chromium`.
    launchOptions: {
      executablePath: process.env.CHROMIUM_PATH ?? onPath,
      args: ["--disable-quic", "--disable-gpu"],
    },
  },
  projects: [
    { name: "browser", testDir: "tests/browser" },
    { name: "real", testDir: "tests/real" },
  ],
});
