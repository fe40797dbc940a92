import { ALL_ENDPOINTS, API_ROOT, type Endpoint } from "@/lib/api/endpoints";
import type { Operation } from "../operation/operation";
import * as operations from "../operations";

export interface ServedOperation extends Endpoint {
  pattern: RegExp;
  operation: Operation;
}

export const SERVED_OPERATIONS: ServedOperation[] = ALL_ENDPOINTS.map((endpoint) => ({
  ...endpoint,
  pattern: new RegExp(`^${API_ROOT}${endpoint.path.replace(/\{\w+\}/g, "([\\w-]+)")}/?$`),
  operation: operations[endpoint.name],
}));
