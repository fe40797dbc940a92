import type { OutputOf } from "../api/client";

export type Fleet = OutputOf<"getFleet">;
