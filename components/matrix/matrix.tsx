import clsx from "clsx";
import {
  memo,
  useId,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type CSSProperties,
  type MouseEvent,
  type ReactNode,
} from "react";
import { sum } from "@/lib/collections";
import { ticketName, type Stop, type Ticket } from "@/lib/rail/network/line";
import { figure } from "../format";
import { Scroller } from "../ui/table";
import { ActiveCell, type CellActions } from "./active-cell";
import { matrixLayout, neighbour, type MatrixLayout } from "./matrix-layout";

export interface MatrixCell {
  text: string;
  style?: CSSProperties;
  /** Shows a mark in the corner, such as for an edited or pinned figure. */
  isMarked?: boolean;
}

interface Props {
  label: string;
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  /** By ticket. */
  cells: readonly MatrixCell[];
  /** By ticket, figures that can be added up. With them, each row and column has its total. */
  amounts?: readonly (number | null)[];
  chosen: number;
  onChoose: (ticket: number) => void;
  onEdit?: (ticket: number, text: string) => void;
  /** For more than one cell. */
  onPaste?: (ticket: number, text: string, layout: MatrixLayout) => void;
}

/** Up to this many columns, their names fit across. */
const FEW_COLUMNS = 8;

/** An origin-destination matrix that arrow keys move through. */
export function Matrix({ label, stops, tickets, cells, amounts, chosen, ...handlers }: Props): ReactNode {
  const id = useId();
  const layout = useMemo(() => matrixLayout(tickets), [tickets]);
  const [hovered, setHovered] = useState<number>();
  // Rows are drawn again only when their own cells change, so they get actions that never do.
  const latest = useRef({ layout, ...handlers });
  useLayoutEffect(() => void (latest.current = { layout, ...handlers }));
  const wantsFocus = useRef(false);
  const actions = useMemo((): CellActions => {
    function choose(ticket: number): void {
      wantsFocus.current = true;
      latest.current.onChoose(ticket);
    }
    return {
      choose,
      move(ticket, down, right) {
        const next = neighbour(latest.current.layout, ticket, down, right);
        if (next !== ticket) choose(next);
      },
      edit: (ticket, text) => latest.current.onEdit?.(ticket, text),
      paste(ticket, text) {
        const { onPaste, layout } = latest.current;
        if (!onPaste || !/[\t\n]/.test(text)) return false;
        onPaste(ticket, text, layout);
        return true;
      },
      adopt(input) {
        if (!input || !wantsFocus.current) return;
        wantsFocus.current = false;
        input.focus();
      },
    };
  }, []);

  const ticketUnder = ({ target }: MouseEvent): number | undefined => {
    const ticket = (target as HTMLElement).closest<HTMLElement>("[data-ticket]")?.dataset.ticket;
    return ticket === undefined ? undefined : Number(ticket);
  };
  const totalOf = (some: readonly (number | undefined)[]): string =>
    figure(sum(some.map((ticket) => amounts![ticket ?? -1] ?? 0)), 1);
  const lit = layout.places[hovered ?? chosen];
  const isWide = layout.columns.length > FEW_COLUMNS;
  return (
    <Scroller label={label} className="max-h-[78vh]">
      <table
        aria-label={label}
        aria-describedby={id}
        className={clsx("matrix", isWide ? "matrix-dense" : "matrix-roomy")}
        style={isWide ? { width: `min(100%, ${10 + 3.5 * layout.columns.length}rem)` } : undefined}
        onMouseOver={(event) => setHovered(ticketUnder(event))}
        onMouseLeave={() => setHovered(undefined)}
        onClick={(event) =>
          ![undefined, chosen].includes(ticketUnder(event)) && actions.choose(ticketUnder(event)!)
        }
      >
        <thead>
          <tr>
            <td id={id}>From ↓ To →</td>
            {layout.columns.map((position, column) => (
              <th
                key={position}
                scope="col"
                title={stops[position]!.name}
                data-lit={column === lit?.column || undefined}
              >
                <span>{stops[position]!.name}</span>
              </th>
            ))}{" "}
            {amounts && (
              <th scope="col">
                <span>Total</span>
              </th>
            )}{" "}
          </tr>{" "}
        </thead>
        <tbody>
          {layout.rows.map((position, row) => {
            const hasChosen = layout.places[chosen]?.row === row;
            return (
              <Row
                key={position}
                name={stops[position]!.name}
                ticketAt={layout.ticketAt[row]!}
                cells={cells}
                total={amounts && totalOf(layout.ticketAt[row]!)}
                isLit={row === lit?.row}
                chosen={hasChosen ? chosen : undefined}
                chosenName={hasChosen ? ticketName(stops, tickets[chosen]!) : ""}
                isEditable={Boolean(handlers.onEdit)}
                actions={actions}
              />
            );
          })}
          {amounts && (
            <tr>
              <th scope="row">Total</th>
              {layout.columns.map((position, column) => (
                <td key={position} data-total>
                  {totalOf(layout.ticketAt.map((row) => row[column]))}
                </td>
              ))}
              <td data-total>{totalOf(layout.ticketAt.flat())}</td>
            </tr>
          )}
        </tbody>
      </table>
    </Scroller>
  );
}

interface RowProps {
  name: string;
  ticketAt: (number | undefined)[];
  cells: readonly MatrixCell[];
  total: string | undefined;
  isLit: boolean;
  chosen: number | undefined;
  chosenName: string;
  isEditable: boolean;
  actions: CellActions;
}

const Row = memo(function Row({
  name,
  ticketAt,
  cells,
  total,
  isLit,
  chosen,
  chosenName,
  isEditable,
  actions,
}: RowProps): ReactNode {
  return (
    <tr>
      <th scope="row" title={name} data-lit={isLit || undefined}>
        {name}
      </th>
      {ticketAt.map((ticket, column) => {
        if (ticket === undefined) return <td key={column} />;
        const { text, style, isMarked } = cells[ticket]!;
        return (
          <td key={column} data-ticket={ticket} data-marked={isMarked || undefined} style={style}>
            <span aria-hidden={ticket === chosen || undefined}>{text}</span>
            {ticket === chosen && (
              <ActiveCell
                ticket={ticket}
                label={chosenName}
                text={text}
                isEditable={isEditable}
                actions={actions}
              />
            )}
          </td>
        );
      })}{" "}
      {total !== undefined && <td data-total>{total}</td>}{" "}
    </tr>
  );
});
