import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Controller, useFieldArray } from "react-hook-form";
import { z } from "zod";
import { BUCKETS_ASSUMPTION, LEAD_RANGE, MAX_BUCKETS, MAX_PRICE } from "@/lib/rail/network/bucket-sets";
import { statedBucketsSchema } from "@/lib/schemas/buckets";
import { capitalised, counted } from "@/lib/text";
import { call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { stationName } from "../compare/panels/describe-settings";
import { percent } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Checkbox, Input, NumberInput } from "../ui/field";
import { Table, type Column } from "../ui/table";
import type { Train } from "./class-choice";

type Sets = OutputOf<"getBuckets">["sets"];

interface Props {
  subject: { trainId: number; class: string };
}

const FORM = z.object({ buckets: statedBucketsSchema, keepsOthers: z.boolean() });
const FIRST_BUCKETS = [
  { name: "Full", share: 0.6, price: 1 },
  { name: "Saver", share: 0.4, price: 0.6 },
];

const isGeneral = ({ origin, destination }: Sets[number]): boolean => !origin && !destination;

export function BucketsCard({ train: { stops }, subject }: Props & { train: Train }): ReactNode {
  const sets = useQuery("getBuckets", subject).data?.sets;
  if (!sets) return null;
  const end = (station: string | undefined): string => (station ? stationName(stops, station) : "anywhere");
  return (
    <Card
      title="Buckets"
      about={
        sets.length === 0
          ? "If tickets sell at several prices, or through several sellers, the rules can plan each part on its own."
          : BUCKETS_ASSUMPTION
      }
      actions={
        <DialogButton
          needs="planner"
          wide
          text={sets.length === 0 ? "Add buckets" : "Edit buckets"}
          title="Buckets of every ticket"
        >
          {(close) => <BucketsForm subject={subject} sets={sets} close={close} />}
        </DialogButton>
      }
    >
      {sets.length > 0 && (
        <Table
          label="Buckets"
          rows={sets}
          className="max-h-72"
          columns={[
            {
              header: "Tickets",
              cell: (set) =>
                isGeneral(set)
                  ? sets.length > 1
                    ? "All others"
                    : "All"
                  : capitalised(`${end(set.origin)} → ${end(set.destination)}`),
            },
            {
              header: "Share of demand, at a share of the fare",
              cell: ({ buckets }) =>
                buckets
                  .map(({ name, share, price }) => `${name} ${percent(share, 0)} at ${percent(price, 0)}`)
                  .join(" · "),
            },
          ]}
        />
      )}
    </Card>
  );
}

function BucketsForm({ subject, sets, close }: Props & { sets: Sets; close: () => void }): ReactNode {
  const others = sets.filter((set) => !isGeneral(set));
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    FORM,
    { buckets: sets.find(isGeneral)?.buckets ?? FIRST_BUCKETS, keepsOthers: true },
    ({ buckets, keepsOthers }) =>
      call("saveBuckets", {
        ...subject,
        sets: [...(buckets.length > 0 ? [{ buckets }] : []), ...(keepsOthers ? others : [])],
      }),
    close,
  );
  const remove = useAction(() => call("saveBuckets", { ...subject, sets: [] }), { onDone: close });
  const { fields, append, remove: removeRow } = useFieldArray({ control: form.control, name: "buckets" });
  const percentColumn = (key: "share" | "price" | "lead", header: string, max: number): Column<unknown> => ({
    header: `${header} (%)`,
    cell: (_, row) => (
      <Controller
        control={form.control}
        name={`buckets.${row}`}
        render={({ field: { value, onChange } }) => (
          <NumberInput
            label={`${header}, bucket ${row + 1}`}
            hideLabel
            className="w-28"
            step="any"
            scale={100}
            max={100 * max}
            placeholder={key === "lead" ? "By price" : undefined}
            fault={faultAt(`buckets.${row}.${key}`)}
            value={value[key]}
            onChange={(number) => onChange({ ...form.getValues(`buckets.${row}`), [key]: number })}
          />
        )}
      />
    ),
  });
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <p className="text-soft">
        A dearer bucket may always take a cheaper one’s seats. A bucket with the price of one above it is
        another seller’s, and stands apart. A bucket with twice the lead books twice as far ahead.
      </p>
      <Table
        label="Buckets to save"
        rows={fields}
        keyOf={({ id }) => id}
        columns={[
          {
            header: "Name",
            cell: (_, row) => (
              <Input
                label={`Name, bucket ${row + 1}`}
                hideLabel
                fault={faultAt(`buckets.${row}.name`)}
                {...form.register(`buckets.${row}.name`)}
              />
            ),
          },
          percentColumn("share", "Share of demand", 1),
          percentColumn("price", "Share of the fare", MAX_PRICE),
          percentColumn("lead", "Lead", LEAD_RANGE[1]),
          {
            header: "Remove",
            kind: "actions",
            cell: (_, row) => (
              <Button icon={X} label={`Remove bucket ${row + 1}`} onClick={() => removeRow(row)} />
            ),
          },
        ]}
      />
      {others.length > 0 && (
        <Checkbox
          label={`Keep the ${counted(others.length, "set")} of buckets for particular tickets`}
          {...form.register("keepsOthers")}
        />
      )}
      <DialogFooter error={faultAt("buckets") ?? faultAt("root") ?? remove.error} onCancel={close}>
        <Button
          icon={Plus}
          className="order-first mr-auto"
          disabled={fields.length >= MAX_BUCKETS}
          onClick={() => append({ name: "", share: 0, price: 1 })}
        >
          Add a bucket
        </Button>
        {sets.length > 0 && (
          <Button isBusy={remove.isBusy} onClick={() => void remove.run()}>
            Remove all
          </Button>
        )}
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save buckets
        </Button>
      </DialogFooter>
    </form>
  );
}
