import { capitalised, counted, listed } from "@/lib/text";
import type { Allocation } from "../allocate/allocation";
import type { Planning } from "../allocate/planning";
import { plainReason } from "./plain-reason";

type Side = Pick<Planning, "demand" | "sold">;

/** Why a ticket is treated otherwise than in an earlier plan: what has moved since, and then the plain reason for its new share. */
export function describeChange(
  before: Side,
  oldTicket: number | undefined,
  after: Planning,
  outcome: Allocation,
  ticket: number,
): string {
  const reason = `It ${plainReason(after, outcome, ticket)}`;
  if (oldTicket === undefined) return reason;
  const sales = (after.sold?.[ticket] ?? 0) - (before.sold?.[oldTicket] ?? 0);
  const [was, is] = [Math.round(before.demand[oldTicket]!), Math.round(after.demand[ticket]!)];
  const moves = [
    sales !== 0 &&
      (sales > 0
        ? `${counted(sales, "more ticket is", "more tickets are")} sold`
        : `${counted(-sales, "ticket is", "tickets are")} cancelled`),
    was !== is && `its expected demand has ${is > was ? "risen" : "fallen"} from ${was} to ${is}`,
  ].filter((move) => move !== false);
  return moves.length > 0 ? `${capitalised(listed(moves))}. ${reason}` : reason;
}
