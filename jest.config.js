import { availableParallelism } from "node:os";

export default {
  transform: { "\\.[jt]s$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  transformIgnorePatterns: ["node_modules/(?!env-paths|is-safe-filename|hyparquet|hysnappy)"],
  moduleNameMapper: { "^@/(.*)$": "<rootDir>/$1" },
  // The checks on real files need a folder that is not part of the project: see scripts/check-real.js.
  roots: [process.env.RAILQUOTA_REAL ? "<rootDir>/tests/real" : "<rootDir>/tests"],
  testPathIgnorePatterns: process.env.RAILQUOTA_REAL ? [] : ["<rootDir>/tests/real"],
  testMatch: ["**/*.test.ts"],
  // Each use of a global in Jest's sandbox is a slow look-up, and numeric code makes millions.
  sandboxInjectedGlobals: [
    "Math",
    "Number",
    "Array",
    "Object",
    "Map",
    "Set",
    "String",
    "Boolean",
    "Infinity",
    "Float64Array",
    "Int32Array",
  ],
  testTimeout: 120_000,
  // By default, a machine with two cores would use one.
  maxWorkers: Math.min(4, availableParallelism()),
  globalSetup: "<rootDir>/tests/support/start-postgres.js",
  globalTeardown: "<rootDir>/tests/support/stop-postgres.js",
};
