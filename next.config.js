/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  turbopack: { root: import.meta.dirname },
  outputFileTracingRoot: import.meta.dirname,
  // `npm run typecheck` does this; a first `npm start` should not wait for it.
  typescript: { ignoreBuildErrors: true },
  // Room for the largest upload (lib/files/limits.ts) and its form encoding.
  experimental: { serverActions: { bodySizeLimit: "52mb" } },
};

export default config;
