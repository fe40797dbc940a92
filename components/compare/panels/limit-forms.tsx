import { useMemo, useState, type ReactNode } from "react";
import { Controller } from "react-hook-form";
import { z } from "zod";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { seatCount } from "@/lib/schemas/common";
import { ticketGroupSchema } from "@/lib/schemas/settings";
import { useApiForm } from "../../api/use-api-form";
import { TicketChoice } from "../../trains/ticket-choice";
import { Button } from "../../ui/button";
import { DialogFooter } from "../../ui/dialog";
import { Input, Select } from "../../ui/field";
import { OneOf } from "../../ui/toggles";
import { withTicketLimit } from "./change-settings";
import { GroupFields, stationOptions } from "./group-fields";
import type { PanelProps } from "./panel-props";

type Props = PanelProps & { close: () => void };

const KINDS = [
  ["min", "At least"],
  ["max", "At most"],
  ["pin", "Exactly"],
  ["sold", "Already sold"],
  ["closed", "Closed"],
] as const;
// A closure has no seats, so whatever was left in that hidden field is not checked.
const TICKET = z.discriminatedUnion("kind", [
  z.object({ ticket: z.int(), kind: z.enum(["min", "max", "pin", "sold"]), seats: seatCount }),
  z.object({ ticket: z.int(), kind: z.literal("closed") }),
]);
const CAP = z.object({ tickets: ticketGroupSchema, max: seatCount });
const BLOCK = z.object({ from: z.string(), to: z.string(), seats: seatCount });
const AS_NUMBER = { valueAsNumber: true } as const;

function Footer({ close }: Props): ReactNode {
  return (
    <DialogFooter onCancel={close}>
      <Button type="submit" variant="primary">
        Add limit
      </Button>
    </DialogFooter>
  );
}

export function TicketLimitForm(props: Props): ReactNode {
  const {
    train: { stops },
    settings,
    view,
    setView,
    close,
  } = props;
  const { compared } = props;
  const tickets = useMemo(() => compared?.tickets ?? ticketsOf(stops), [compared, stops]);
  const [isWhole, setWhole] = useState(true);
  const { form, onSubmit, faultAt } = useApiForm(
    TICKET,
    { ticket: tickets[view.ticket ?? -1] ? view.ticket : 0, kind: "min", seats: 0 },
    ({ ticket, ...limit }) =>
      setView(
        {
          ticket,
          settings: withTicketLimit(
            settings,
            stops,
            { ...tickets[ticket]!, ...(isWhole && { bucket: undefined }) },
            {
              [limit.kind]: limit.kind === "closed" || limit.seats,
            },
          ),
        },
        { newEntry: true },
      ),
    close,
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <div className="toolbar">
        <Controller
          control={form.control}
          name="ticket"
          render={({ field: { value, onChange } }) => (
            <TicketChoice
              stops={stops}
              tickets={tickets}
              value={value}
              onChange={onChange}
              whole={{ isChosen: isWhole, onChange: setWhole }}
            />
          )}
        />
      </div>
      <Controller
        control={form.control}
        name="kind"
        render={({ field: { value, onChange } }) => (
          <>
            <OneOf label="Its quota is" options={KINDS} value={value} onChange={onChange} />
            {value !== "closed" && (
              <Input
                label="Seats"
                type="number"
                className="w-32"
                fault={faultAt("seats")}
                {...form.register("seats", AS_NUMBER)}
              />
            )}
          </>
        )}
      />
      <Footer {...props} />
    </form>
  );
}

export function CapForm(props: Props): ReactNode {
  const { train, settings, change, close } = props;
  const { form, onSubmit, faultAt } = useApiForm(
    CAP,
    { tickets: {} },
    (cap) => change({ caps: [...(settings.caps ?? []), cap] }),
    close,
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Controller
        control={form.control}
        name="tickets"
        render={({ field: { value, onChange } }) => (
          <GroupFields stops={train.stops} value={value} onChange={onChange} />
        )}
      />
      <Input
        label="Most seats for all of them together"
        type="number"
        className="w-56"
        fault={faultAt("max")}
        {...form.register("max", AS_NUMBER)}
      />
      <Footer {...props} />
    </form>
  );
}

export function BlockForm(props: Props): ReactNode {
  const {
    train: { stops },
    settings,
    change,
    close,
  } = props;
  const { form, onSubmit, faultAt } = useApiForm(
    BLOCK,
    { from: stops[0]!.station, to: stops.at(-1)!.station },
    (block) => change({ blocked: [...(settings.blocked ?? []), block] }),
    close,
  );
  const end = (name: "from" | "to", label: string, choices: typeof stops): ReactNode => (
    <Controller
      control={form.control}
      name={name}
      render={({ field: { value, onChange } }) => (
        <Select
          label={label}
          className="w-44"
          options={stationOptions(choices)}
          value={value}
          onChange={onChange}
        />
      )}
    />
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <div className="toolbar">
        {end("from", "From", stops.slice(0, -1))}
        {end("to", "To", stops.slice(1))}
      </div>
      <Input
        label="Seats not for sale"
        type="number"
        className="w-44"
        fault={faultAt("seats")}
        {...form.register("seats", AS_NUMBER)}
      />
      <Footer {...props} />
    </form>
  );
}
