import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { Legend } from "../charts/chart-parts";
import { figure } from "../format";
import { today } from "../operator-clock";
import { Card } from "../ui/card";
import { OUTCOMES } from "./outcomes";
import { servedShare, windowName } from "./words";

type Report = OutputOf<"getStationReport">;

const people = (count: number): string => counted(count, "person", "people");

export function StationSummary({ report, within }: { report: Report; within: number }): ReactNode {
  const { station, trains, demand, carried, refused, couldMove, leftBehind } = report;
  const isPast = report.to < today();
  const [want, get, have, leaves] = isPast
    ? ["wanted to travel", "got", "had", "left"]
    : [`${demand === 1 ? "is" : "are"} expected to want a seat`, "should get", "have", "leaves"];
  return (
    <Card>
      <p className="text-base">
        <b className="font-semibold">
          {people(demand)} {want} from {station.name}, on {counted(trains, "train")}.{" "}
          {refused === 0 ? "All" : figure(carried)} of them {get} a seat on the train of their choice
          {refused > 0 && ` (${servedShare(carried / demand)})`}.
        </b>{" "}
        {refused > 0 &&
          `Other trains within ${windowName(within)} ${have} room for ${couldMove === 0 ? "none" : figure(couldMove)} of the other ${figure(refused)}. That ${leaves} ${leftBehind === 0 ? "nobody" : people(leftBehind)} behind.`}
      </p>
      <div aria-hidden className="flex h-4 overflow-hidden rounded">
        {OUTCOMES.map(({ key, colour }) => (
          <span key={key} style={{ background: colour, flexGrow: report[key] }} />
        ))}
      </div>
      <Legend
        series={OUTCOMES.map(({ key, name, colour }) => ({
          name: `${name}: ${figure(report[key])}`,
          colour,
        }))}
      />
      <p>{besideOthers(report)}</p>
      <p>{besideFirstCome(report)}</p>
    </Card>
  );
}

function besideOthers({ railwayServed, others: { compared, better, worse } }: Report): string {
  const whole = `Over the whole railway, the share with a seat is ${servedShare(railwayServed!)}.`;
  if (compared === 0) return whole;
  const verb = (count: number): string =>
    `${count === 0 ? "none" : figure(count)} ${count > 1 ? "do" : "does"}`;
  return better + worse === 0
    ? `${whole} The other stations of some size do about as well as this one.`
    : `${whole} Of ${counted(compared, "other station")} of some size, ${verb(better)} better than this one and ${verb(worse)} worse.`;
}

function besideFirstCome({ isPlanned, carried, firstComeCarried }: Report): string {
  if (!isPlanned) return "Seats on its trains go to whoever books first.";
  const more = carried - firstComeCarried;
  const instead = "If all seats went to whoever books first,";
  return more === 0
    ? `${instead} about as many people from here would get one.`
    : `${instead} about ${figure(Math.abs(more))} ${more > 0 ? "fewer" : "more"} from here would get one.`;
}
