import type { OutputOf } from "../api/client";

export type Plan = OutputOf<"getPlan">;
