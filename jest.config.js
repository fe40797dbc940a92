const shared = {
  transform: { "\\.[jt]s$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  transformIgnorePatterns: ["node_modules/(?!env-paths|is-safe-filename)"],
  moduleNameMapper: { "^@/(.*)$": "<rootDir>/$1" },
  modulePathIgnorePatterns: ["<rootDir>/.next", "<rootDir>/dist"],
};

export default {
  ...shared,
  roots: ["<rootDir>/tests", "<rootDir>/lib"],
  testMatch: ["**/*.test.ts"],
  testPathIgnorePatterns: ["<rootDir>/tests/real"],
  testTimeout: 60_000,
};
