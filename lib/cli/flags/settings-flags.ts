import { InvalidArgumentError, Option, type Command } from "commander";
import { FAIR_RULE_IDS } from "@/lib/claims/rules/registry";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { MAX_SEATS, MAX_STOPS } from "@/lib/rail/network/line";
import { MONEY } from "@/lib/rail/network/money";
import type { StretchSeats } from "@/lib/rail/network/station-refs";
import type { TicketGroup } from "@/lib/rail/network/ticket-groups";
import type { TicketLimit } from "@/lib/rail/policy/limits";
import { TIER_BASES, WEIGHT_BASES } from "@/lib/rail/policy/rule-parameters";
import { QUANTILE_RANGE } from "@/lib/rail/policy/selling";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { wholeNumber } from "./table-flags";

type Plain =
  | "weightBy"
  | "tierBy"
  | "balancedShare"
  | "balancedRule"
  | "farePerKm"
  | "demandScale"
  | "overbooking"
  | "poolShare"
  | "quantile"
  | "releaseDays"
  | "rigid"
  | "ceilings"
  | "stationFloor"
  | "passengerWorth";

export type SettingsFlags = Pick<PlanSettings, Plain> & {
  settings?: string;
  sold?: string;
  poolOnly?: TicketGroup;
  pin?: TicketLimit[];
  min?: TicketLimit[];
  max?: TicketLimit[];
  close?: TicketLimit[];
  block?: StretchSeats[];
};

const seatCount = wholeNumber(MAX_SEATS);

export function fraction(most: number, least = 0): (text: string) => number {
  return (text) => {
    const value = /^(\d+\.?\d*|\.\d+)%?$/.test(text)
      ? parseFloat(text) / (text.endsWith("%") ? 100 : 1)
      : NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`Give a number from ${least} to ${most}, such as 0.1 or 10%.`);
    return value;
  };
}

function money(text: string): string {
  if (!MONEY.test(text)) throw new InvalidArgumentError("Give an amount such as 0.45.");
  return text;
}

function stationPair(text: string): [string, string] {
  const [origin, destination, extra] = text.split(":").map((name) => name.trim());
  if (!origin || !destination || extra !== undefined)
    throw new InvalidArgumentError("Give two stations joined by a colon, such as Nanjing:Beijing.");
  return [origin, destination];
}

/** "FROM:TO=60", or "60" for the whole route. */
export function stretchSeats(text: string): StretchSeats {
  const at = text.lastIndexOf("=");
  if (at < 0 && text.includes(":"))
    throw new InvalidArgumentError("End with the seats, as in Nanjing:Beijing=60.");
  const seats = seatCount(text.slice(at + 1).trim());
  if (at < 0) return { seats };
  const [from, to] = stationPair(text.slice(0, at));
  return { from, to, seats };
}

/** "FROM:TO", or "FROM:TO:BUCKET". */
function namedTicket(text: string): TicketLimit {
  const parts = text.split(":");
  const bucket = parts.length === 3 ? parts.pop()!.trim() : undefined;
  if (bucket === "") throw new InvalidArgumentError("Name the bucket, as in Nanjing:Beijing:Saver.");
  const [origin, destination] = stationPair(parts.join(":"));
  return { origin, destination, ...(bucket && { bucket }) };
}

function quotaLimit(key: "pin" | "min" | "max"): (text: string) => TicketLimit {
  return (text) => {
    const at = text.lastIndexOf("=");
    if (at < 0)
      throw new InvalidArgumentError(
        `${text.includes(":") ? "End with the seats" : "Name the ticket"}, as in Nanjing:Beijing=60.`,
      );
    return { ...namedTicket(text.slice(0, at)), [key]: seatCount(text.slice(at + 1).trim()) };
  };
}

function closedPair(text: string): TicketLimit {
  return { ...namedTicket(text), closed: true };
}

function shortTrips(text: string): TicketGroup {
  return text === "all" ? {} : { maxSegments: wholeNumber(MAX_STOPS)(text) };
}

function each<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function addSettingsFlags(command: Command): Command {
  return command
    .optionsGroup("Settings:")
    .option("--settings <file>", "settings and limits as JSON; the flags below override or add to it")
    .option("--fare-per-km <amount>", "prices the tickets that have no fare", money)
    .option("--demand-scale <factor>", "multiplies all demand", fraction(100))
    .option(
      "--quantile <chance>",
      "plan on this quantile of demand, such as 80%",
      fraction(QUANTILE_RANGE[1], QUANTILE_RANGE[0]),
    )
    .addOption(new Option("--weight-by <basis>", "for weighted").choices(WEIGHT_BASES))
    .addOption(new Option("--tier-by <basis>", "for long-first").choices(TIER_BASES))
    .option(
      "--balanced-share <share>",
      "for balanced: the share of its fair quota that a ticket keeps",
      fraction(1),
    )
    .addOption(new Option("--balanced-rule <id>", "for balanced: the fair rule").choices(FAIR_RULE_IDS))
    .option(
      "--passenger-worth <share>",
      "for max-load: each passenger counts as this share of the route more",
      fraction(10),
    )
    .optionsGroup("Limits:")
    .option(
      "--pin <from:to=n>",
      "fix a ticket's quota, or with from:to:bucket one bucket's; repeatable",
      each(quotaLimit("pin")),
    )
    .option("--min <from:to=n>", "a ticket's least quota; repeatable", each(quotaLimit("min")))
    .option("--max <from:to=n>", "a ticket's greatest quota; repeatable", each(quotaLimit("max")))
    .option("--close <from:to>", "sell none of a ticket; repeatable", each(closedPair))
    .option("--sold <file>", "tickets already sold, in any form that demand can take")
    .option("--block <[from:to=]n>", "seats that are not for sale; repeatable", each(stretchSeats))
    .option("--overbooking <share>", "tickets to sell beyond the seats, such as 5%", fraction(1))
    .optionsGroup("Sales policy:")
    .option("--pool-share <share>", "seats held back for any ticket to use, such as 10%", fraction(1))
    .option("--pool-only <segments>", "trips of at most this many segments, or all, get no quota", shortTrips)
    .option(
      "--release-days <n>",
      "unsold quota joins the pool this many days before departure",
      wholeNumber(MAX_DAYS_BEFORE),
    )
    .option("--rigid", "no pool: seats that no quota takes are not sold")
    .option("--ceilings", "keep no seats; only the tickets that the rule cuts get a ceiling")
    .option(
      "--station-floor <share>",
      "plan each boarding station this share of its demand, such as 80%, or auto",
      (text) => (text === "auto" ? text : fraction(1)(text)),
    );
}
