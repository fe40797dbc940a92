import { buildAll, install } from "./steps.js";

install();
await buildAll();
