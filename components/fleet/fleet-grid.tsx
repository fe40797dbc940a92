import clsx from "clsx";
import { useRouter } from "next/navigation";
import type { KeyboardEvent, MouseEvent, ReactNode } from "react";
import { unique } from "@/lib/collections";
import type { Attention } from "@/lib/schemas/fleet";
import type { FleetDay } from "@/lib/schemas/results/fleet";
import { weekdayName, weekdayOf } from "@/lib/service-date";
import { trainAndClass } from "@/lib/text";
import { compareAddress } from "../compare/view";
import { day as dayName, shortDay } from "../format";
import { BLUES, ORANGES, shadeOf, ZERO, type Step } from "../matrix/heat-scale";
import { addressOnDate } from "../today/departure-address";
import { Badge } from "../ui/notice";
import { Scroller } from "../ui/table";
import { TextLink } from "../ui/text-link";
import type { Fleet } from "./fleet";

export const ATTENTION_LABELS: Record<Attention, string> = {
  "turned-away": "Refuses passengers",
  "no-plan": "No plan, or a gap",
  stale: "Stale plan",
  "no-history": "No recent history",
};

const STEPS: (Step & { name: string })[] = [
  { upTo: 0.6, name: "Up to 60%", style: BLUES[0]! },
  { upTo: 0.85, name: "61–85%", style: BLUES[1]! },
  { upTo: 1, name: "86–100%", style: BLUES[2]! },
  { upTo: 1.15, name: "101–115%", style: ORANGES[1]! },
  { upTo: 1.4, name: "116–140%", style: ORANGES[2]! },
  { upTo: Infinity, name: "Over 140%", style: ORANGES[3]! },
];
export const LOAD_LEGEND = STEPS.map(({ name, style }) => ({ name, colour: style.background }));

const PLAN_WORDS: Record<FleetDay["plan"], string> = {
  none: "no plan",
  stale: "stale plan",
  published: "plan in force",
};
const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Tab reaches each train's first day, and the arrow keys go on from there. */
function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const [move, cell] = [MOVES[event.key], (event.target as Element).closest("td")];
  if (!move || !cell) return;
  event.preventDefault();
  let [row, column] = [(cell.parentElement as HTMLTableRowElement).rowIndex, cell.cellIndex];
  for (let next: Element | undefined = cell; next;) {
    next = event.currentTarget.rows[(row += move[0])]?.cells[(column += move[1])];
    const link = next?.querySelector<HTMLElement>("a[data-day]");
    if (link) return link.focus();
  }
}

interface Props {
  dates: string[];
  trains: Fleet["items"];
  ticked: number[];
  onTick: (ticked: number[]) => void;
}

export function FleetGrid({ dates, trains, ticked, onTick }: Props): ReactNode {
  const router = useRouter();
  // Plain links and one handler, since a page has 1,400 of them.
  function open(event: MouseEvent): void {
    const address = (event.target as Element).closest("a[data-day]")?.getAttribute("href");
    if (!address || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    router.push(address);
  }
  return (
    <Scroller label="Trains by dates" className="max-h-[72vh]">
      <table
        aria-label="Trains by dates"
        className="w-full border-separate border-spacing-px text-[11px] tabular-nums"
        onKeyDown={moveFocus}
        onClick={open}
      >
        <thead className="bg-card text-soft sticky top-0 z-10">
          <tr>
            <th scope="col" className="text-left align-bottom text-xs font-medium">
              Train
            </th>
            {dates.map((date, index) => (
              <th
                key={date}
                scope="col"
                title={dayName(date)}
                className={clsx(
                  "min-w-6 align-bottom",
                  weekdayOf(date) > 5 ? "text-ink font-semibold" : "font-normal",
                )}
              >
                {(index === 0 || date.endsWith("-01")) && (
                  <div className="font-semibold">{shortDay(date).split(" ")[1]}</div>
                )}
                <div>{weekdayName(weekdayOf(date)).slice(0, 2)}</div>
                {Number(date.slice(8))}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {trains.map(({ id, name, routeName, days, attention, lack, lastHistory, isPending }) => (
            <tr key={id}>
              <th scope="row" className="w-[22%] max-w-0 min-w-44 pr-2 text-left font-normal">
                <div className="flex items-center gap-2">
                  <input
                    type="checkbox"
                    className="size-4 shrink-0"
                    aria-label={`Tick ${name}`}
                    checked={ticked.includes(id)}
                    onChange={({ target }) =>
                      onTick(target.checked ? [...ticked, id] : ticked.filter((other) => other !== id))
                    }
                  />
                  <div className="min-w-0 flex-1 leading-tight">
                    <TextLink
                      href={compareAddress({ trainId: id })}
                      title={name}
                      className="block truncate text-sm font-medium"
                    >
                      {name}
                    </TextLink>
                    <div className="text-soft truncate" title={routeName}>
                      {" "}
                      {[unique(days.flatMap((cell) => cell?.className || [])).join(", "), routeName]
                        .filter(Boolean)
                        .join(" · ")}
                    </div>
                  </div>
                  {(lack || attention.includes("no-history")) && (
                    <Badge tone="warn" title={lack ?? ATTENTION_LABELS["no-history"]}>
                      {lack
                        ? lack.includes("no seats")
                          ? "No seats"
                          : "No demand"
                        : lastHistory
                          ? "Old history"
                          : "No history"}
                    </Badge>
                  )}
                </div>
              </th>
              {days.map((cell, index) => {
                if (!cell) return <td key={index} />;
                const text =
                  cell.load === null
                    ? isPending
                      ? "…"
                      : "–"
                    : String(Math.min(999, Math.round(100 * cell.load)));
                return (
                  <td key={index} className="p-0">
                    <a
                      data-day
                      href={addressOnDate({ trainId: id, className: cell.className, date: dates[index]! })}
                      title={`${trainAndClass(name, cell.className)}, ${dayName(dates[index]!)}: ${cell.load === null ? "load not known" : `${text}%`}, ${PLAN_WORDS[cell.plan]}`}
                      tabIndex={days.findIndex(Boolean) === index ? 0 : -1}
                      style={cell.load === null ? ZERO : shadeOf(STEPS, Math.round(100 * cell.load) / 100)}
                      className={clsx(
                        "hover:outline-ink flex h-8 scroll-mt-14 items-center justify-center border-b-3 -outline-offset-2 hover:outline-2",
                        {
                          none: "border-transparent",
                          stale: "border-dotted",
                          published: "border-current/45",
                        }[cell.plan],
                      )}
                    >
                      {text}
                    </a>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
