// Imports point one way, counting those of types. In each list, a part may import only from the parts before it.
// Parts in an inner list stand side by side, and may not import from each other.

const ORDERS = {
  lib: [
    "statistics",
    "claims",
    "rail",
    "demand",
    "files",
    "schemas",
    "api",
    "runtime",
    "server",
    ["cli", "library"],
  ],
  "lib/rail": [
    "network",
    "policy",
    "limits",
    "optimum",
    "allocate",
    "controls",
    ["score", "explain", "seating"],
    ["plan", "railway"],
  ],
  "lib/demand": ["history", "bookings", "forecasting", "departure", "sales", ["backtest", "standing"]],
  "lib/files": [
    "values",
    "table",
    "reshape",
    ["layout", "write"],
    "records",
    "matching",
    ["coaches", "demand", "events", "fares", "gtfs", "problems", "seats", "stops"],
    ["bookings", "buckets"],
    "departures",
  ],
  "lib/server": [
    "generated",
    "db",
    "operation",
    ["access", "uploads"],
    ["queue", "import-log"],
    "network",
    ["demand", "deleted"],
    ["fares", "stored-plans"],
    "buckets",
    "bookings",
    ["forecasts", "policies"],
    "departures",
    "in-force",
    "effects",
    ["network-edits", "typed-figures", "plans"],
    "standings",
    ["backtests", "compare", "fleet", "imports", "railway", "runs"],
    ["desk", "examples", "exports", "upgrade", "upkeep"],
    "monitoring",
    ["jobs", "http"],
  ],
  "lib/cli": ["output", "flags", "input", "actions", "commands"],
};

function rulesOfOrder(parent, order) {
  const tiers = order.map((tier) => [tier].flat());
  const inOrder = tiers.flatMap((tier, rank) =>
    tier.map((part) => ({
      name: "order-of-folders",
      from: { path: `^${parent}/${part}/` },
      to: {
        path: `^${parent}/[^/]+/`,
        pathNot: `^${parent}/(${[part, ...tiers.slice(0, rank).flat()].join("|")})/`,
      },
    })),
  );
  const listed = {
    name: "every-folder-has-a-place",
    from: {},
    to: { path: `^${parent}/[^/]+/`, pathNot: `^${parent}/(${tiers.flat().join("|")})/` },
  };
  return [...inOrder, listed];
}

const forbidden = [
  { name: "no-circles", from: {}, to: { circular: true } },
  ...Object.entries(ORDERS).flatMap(([parent, order]) => rulesOfOrder(parent, order)),
  { name: "helpers-stand-alone", from: { path: "^lib/[^/]+$" }, to: { path: "^lib/[^/]+/" } },
  {
    name: "no-screens-in-lib",
    from: { path: "^lib/" },
    to: { path: "^(app|components)/|^node_modules/(@types/)?react" },
  },
  {
    name: "no-database-or-web-below-runtime",
    from: { path: "^lib/", pathNot: "^lib/(runtime|server|cli)/" },
    to: { path: "^node_modules/(@types/)?(pg|@prisma|next)" },
  },
];

export default {
  forbidden: forbidden.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    tsConfig: { fileName: "tsconfig.json" },
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules|^lib/server/generated/" },
    exclude: { path: "^lib/server/generated/(?!client)" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default"],
    },
  },
};
