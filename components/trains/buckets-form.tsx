import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { useFieldArray } from "react-hook-form";
import { z } from "zod";
import { MAX_BUCKETS, type BucketSet, type StatedBucket } from "@/lib/rail/network/bucket-sets";
import { statedBucketsSchema } from "@/lib/schemas/buckets";
import { name } from "@/lib/schemas/common";
import { counted } from "@/lib/text";
import { withoutNoise } from "@/lib/without-noise";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { NUMBER_OR_NULL, useApiForm } from "../api/use-api-form";
import { useLossQuestion } from "../edits/use-loss-question";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Checkbox, Input } from "../ui/field";
import { Table, type Column } from "../ui/table";

interface Props {
  subject: { trainId: number; class: string };
  sets: BucketSet[];
  close: () => void;
}

/** The form holds percentages, and the API takes shares. */
const fromPercent = z.number("Give a percentage").transform((value) => withoutNoise(value / 100));
const toPercent = (share: number): number => withoutNoise(100 * share);
const ROW = z.object({
  name,
  share: fromPercent,
  price: fromPercent,
  lead: fromPercent.nullable().transform((lead) => lead ?? undefined),
});
const FORM = z.object({
  buckets: z
    .array(ROW)
    .transform((rows): z.input<typeof statedBucketsSchema> => rows)
    .pipe(statedBucketsSchema),
  keepsOthers: z.boolean(),
});
const FIRST_BUCKETS: StatedBucket[] = [
  { name: "Full", share: 0.6, price: 1 },
  { name: "Saver", share: 0.4, price: 0.6 },
];

export const isGeneral = ({ origin, destination }: BucketSet): boolean => !origin && !destination;

export function BucketsForm({ subject, sets, close }: Props): ReactNode {
  const others = sets.filter((set) => !isGeneral(set));
  const question = useLossQuestion("Remove the buckets");
  const save = (typed: BucketSet[]): Promise<boolean> =>
    question.send((acceptLosses) => call("saveBuckets", { ...subject, sets: typed, acceptLosses }));
  const closeIfSaved = (isSaved: boolean): void => (isSaved ? close() : undefined);
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    FORM,
    {
      buckets: (sets.find(isGeneral)?.buckets ?? FIRST_BUCKETS).map(({ share, price, lead, ...bucket }) => ({
        ...bucket,
        share: toPercent(share),
        price: toPercent(price),
        lead: lead === undefined ? null : toPercent(lead),
      })),
      keepsOthers: true,
    },
    ({ buckets, keepsOthers }) =>
      save([...(buckets.length > 0 ? [{ buckets }] : []), ...(keepsOthers ? others : [])]),
    closeIfSaved,
  );
  const remove = useAction(() => save([]), { onDone: closeIfSaved });
  const { fields, append, remove: removeRow } = useFieldArray({ control: form.control, name: "buckets" });
  const percentColumn = (key: "share" | "price" | "lead", header: string): Column<unknown> => ({
    header: `${header} (%)`,
    cell: (_, row) => (
      <Input
        label={`${header}, bucket ${row + 1}`}
        hideLabel
        type="number"
        step="any"
        className="w-28"
        placeholder={key === "lead" ? "By price" : undefined}
        fault={faultAt(`buckets.${row}.${key}`)}
        {...form.register(`buckets.${row}.${key}`, NUMBER_OR_NULL)}
      />
    ),
  });
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <p className="text-soft">
        A dearer bucket may always take a cheaper one’s seats. Two at one price are separate sellers. Twice
        the lead books twice as far ahead.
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
          percentColumn("share", "Share of demand"),
          percentColumn("price", "Share of the fare"),
          percentColumn("lead", "Lead"),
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
          label={`Keep the ${counted(others.length, "set")} of buckets for particular station pairs`}
          {...form.register("keepsOthers")}
        />
      )}
      <DialogFooter error={faultAt("buckets") ?? faultAt("root") ?? remove.error} onCancel={close}>
        <Button
          icon={Plus}
          className="order-first mr-auto"
          disabled={fields.length >= MAX_BUCKETS}
          onClick={() => append({ name: "", share: 0, price: 100, lead: null })}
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
      {question.dialog}
    </form>
  );
}
