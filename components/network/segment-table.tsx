import type { ReactNode } from "react";
import type { StretchLine } from "@/lib/schemas/results/railway";
import { trainAndClass } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { figure, percent } from "../format";
import { addressOnDate } from "../today/departure-address";
import { Scroller } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { fullestOf, fullnessOf, shareOf } from "./fullness";

interface Props extends Pick<OutputOf<"getStretch">, "date" | "stations"> {
  lines: StretchLine[];
}

/** For trains with no times. A cell spans the stations that its train passes. */
export function SegmentTable({ date, stations, lines }: Props): ReactNode {
  const count = stations.length - 1;
  return (
    <Scroller label="Trains with no times" className="max-h-[32rem]">
      <table aria-label="Trains by segment" className="data-table">
        <thead>
          <tr>
            <th scope="col">Train with no times</th>
            {stations.slice(1).map(({ id, name }, place) => (
              <th key={id} scope="col" className="px-1 text-center">
                {stations[place]!.name}–<wbr />
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ trainId, train, stations: calls, segments }) => (
            <tr key={trainId}>
              <th scope="row" className="whitespace-nowrap">
                <TextLink href={addressOnDate({ trainId, className: fullestOf(segments).class, date })}>
                  {train}
                </TextLink>
              </th>
              {calls[0]! > 0 && <td colSpan={calls[0]} />}
              {segments.map((segment, place) => (
                <td
                  key={place}
                  colSpan={calls[place + 1]! - calls[place]!}
                  className="px-1 text-center text-xs tabular-nums"
                  title={`${trainAndClass(train, segment.class)}: ${figure(segment.carried)} of ${figure(segment.seats)} seats taken`}
                >
                  {percent(shareOf(segment), 0)}
                  <span
                    aria-hidden
                    className="mt-0.5 block rounded-full"
                    style={{
                      background: fullnessOf(segment).colour,
                      height: 1.5 * fullnessOf(segment).width,
                    }}
                  />
                </td>
              ))}
              {calls.at(-1)! < count && <td colSpan={count - calls.at(-1)!} />}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
