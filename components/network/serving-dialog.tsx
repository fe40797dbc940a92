import { useState, type ReactNode } from "react";
import type { NetworkRow } from "@/lib/schemas/results/railway";
import { trainAndClass } from "@/lib/text";
import type { ItemOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { figure, shortDay } from "../format";
import { addressOnDate } from "../today/departure-address";
import { Dialog } from "../ui/dialog";
import { Pager } from "../ui/listing";
import { Loaded } from "../ui/loaded";
import { Table, type Column } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { stationAddress, type Days } from "./addresses";
import { timeOfDay, windowName } from "./words";

type Item = ItemOf<"listServing">;

export const rowName = ({ origin, destination }: NetworkRow): string =>
  destination ? `${origin} → ${destination}` : origin;

const counting = (
  header: string,
  key: "demand" | "refused" | "couldMove" | "freeSeats" | "couldTake",
): Column<Item> => ({
  header,
  kind: "figure",
  isMinor: key === "demand" || key === "couldMove",
  cell: (item) => (
    <span className={item[key] === 0 ? "text-soft" : key === "refused" ? "text-bad font-medium" : undefined}>
      {key === "freeSeats" &&
        item.isLimited &&
        (item.freeSeats === 0 ? "Closed or at its limit: " : "Limited to ")}
      {figure(item[key])}
    </span>
  ),
});

const trainLink = ({
  trainId,
  train,
  class: className,
  date,
}: Pick<Item, "trainId" | "train" | "class" | "date">): ReactNode => (
  <TextLink href={addressOnDate({ trainId, className, date })}>{trainAndClass(train, className)}</TextLink>
);

/** The trains behind a row. */
export function ServingDialog({
  row,
  days,
  close,
}: {
  row: NetworkRow;
  days: Required<Days>;
  close: () => void;
}): ReactNode {
  const [page, setPage] = useState(1);
  const { originId: origin, destinationId } = row;
  const query = useQuery(
    "listServing",
    { ...days, origin, destination: destinationId ?? undefined, page, pageSize: 100 },
    { keepPreviousData: true },
  );
  return (
    <Dialog title={rowName(row)} wide close={close}>
      <p>
        {figure(row.refused)} of {figure(row.demand)} are refused.{" "}
        {row.refused > 0 &&
          `Trains within ${windowName(days.within)} have room for ${figure(row.couldMove)} of them. `}
        <TextLink href={stationAddress(origin, days)}>Open the page for {row.origin}</TextLink>.
      </p>
      <Loaded query={query}>
        {({ items, elsewhere, ...paging }) => (
          <>
            <Table
              label="Trains"
              rows={items}
              className="max-h-[55vh]"
              columns={[
                days.from !== days.to && { header: "Date", cell: ({ date }) => shortDay(date) },
                { header: "Train", cell: trainLink },
                { header: "Leaves", kind: "figure", cell: ({ leaves }) => timeOfDay(leaves) },
                destinationId !== null && {
                  header: "Arrives",
                  isMinor: true,
                  kind: "figure",
                  cell: ({ arrives }) => timeOfDay(arrives),
                },
                counting("Demand", "demand"),
                counting("Refused", "refused"),
                counting("Could move", "couldMove"),
                counting(destinationId ? "Free seats" : "Free seats as it leaves", "freeSeats"),
                counting("Could take", "couldTake"),
              ]}
            />
            {elsewhere.length > 0 && (
              <Table
                label="Other trains with room"
                rows={elsewhere}
                className="max-h-48"
                columns={[
                  { header: "From another date or station", cell: trainLink },
                  { header: "Sets out", cell: ({ date }) => shortDay(date) },
                  { header: "Leaves", kind: "figure", cell: ({ leaves }) => timeOfDay(leaves) },
                  {
                    header: "Ride",
                    cell: ({ from, to }) => (destinationId ? `${from} → ${to}` : `From ${from}`),
                  },
                  { header: "Could take", kind: "figure", cell: ({ people }) => figure(people) },
                ]}
              />
            )}
            <Pager {...paging} onChange={setPage} />
            <p className="caption">
              Other station pairs want the same free seats. Could take is this row’s share of them, with no
              seat counted twice.
            </p>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
