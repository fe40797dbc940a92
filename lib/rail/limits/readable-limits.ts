import { InputError, orInputError } from "@/lib/errors";
import { ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import type { DateLimits } from "../policy/date-limits";
import { NO_TERMS } from "../policy/policy";
import { limitsThatHold } from "./with-sales";

/**
 * Leaves out the limits that cannot be read on a departure, such as a cap by km where a stop has no distance. Planning refuses
 * those, but what is on sale must go on without them.
 */
export function readableLimits(inputs: DepartureInputs, given: DateLimits): DateLimits {
  const tickets = ticketsIn(inputs);
  const isReadable = ({ limits, sold }: DateLimits): boolean =>
    !(
      orInputError(() => limitsThatHold(inputs, tickets, { ...NO_TERMS, limits, sold })) instanceof InputError
    );
  if (isReadable(given)) return given;

  const { blocked = [], ticketLimits = [], caps = [], overbooking } = given.limits;
  const keep = <Entry>(entries: readonly Entry[], alone: (some: Entry[]) => DateLimits): Entry[] =>
    entries.reduce<Entry[]>(
      (kept, entry) => (isReadable(alone([...kept, entry])) ? [...kept, entry] : kept),
      [],
    );
  return {
    limits: {
      overbooking,
      blocked: keep(blocked, (some) => ({ limits: { blocked: some } })),
      ticketLimits: keep(ticketLimits, (some) => ({ limits: { ticketLimits: some } })),
      caps: keep(caps, (some) => ({ limits: { caps: some } })),
    },
    sold: keep(given.sold ?? [], (some) => ({ limits: {}, sold: some })),
  };
}
