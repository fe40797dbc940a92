import type { ReactNode } from "react";
import { ticketName } from "@/lib/rail/network/line";
import { pageOf } from "@/lib/schemas/common";
import { Pager } from "../ui/listing";
import { Table, type Column } from "../ui/table";
import type { CardProps } from "./view";

const PAGE_SIZE = 10;

interface Props<Row> extends Pick<CardProps, "train" | "tickets" | "view" | "setView"> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  /** The field of the view that holds this table's page. */
  pageField: "page" | "soldOutPage";
}

/** A page of tickets, each of which can be put in the chart. */
export function TicketTable<Row extends { ticket: number }>({
  train,
  tickets,
  view,
  setView,
  label,
  rows,
  columns,
  pageField,
}: Props<Row>): ReactNode {
  const page = Math.min(view[pageField], Math.ceil(rows.length / PAGE_SIZE) || 1);
  const { items, ...paging } = pageOf(rows, { page, pageSize: PAGE_SIZE });
  const name: Column<Row> = {
    header: "Station pair",
    cell: ({ ticket }) => (
      <button type="button" className="link text-left" onClick={() => setView({ ticket })}>
        {ticketName(train.stops, tickets[ticket]!)}
      </button>
    ),
  };
  return (
    <>
      <Table label={label} rows={items} keyOf={({ ticket }) => ticket} columns={[name, ...columns]} />
      <Pager {...paging} onChange={(chosen) => setView({ [pageField]: chosen })} />
    </>
  );
}
