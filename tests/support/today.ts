import { clockAt } from "@/lib/clock";
import { machineZone } from "@/lib/time-zones";

/** The date on this machine, which is the operator's in any database that a test or a benchmark makes. */
export const today = () => clockAt(new Date(), machineZone()).today;
