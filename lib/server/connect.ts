import { openPool } from "./db/database";
import { settle } from "./in-force/settle";

/** Opens the database for the operations. No transaction then commits a change without settling what is on sale. */
export function connect(url: string): void {
  openPool(url, settle);
}
