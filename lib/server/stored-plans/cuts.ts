import type { CutReason } from "@/lib/rail/controls/fit-controls";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { binaryArray, insertRows } from "../db/binary-rows";
import { select, type Store, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { fields, floats, integers, selectArrays } from "../db/select-arrays";
import { loadBases, storeBases } from "./bases";
import { CONTROL_COLUMNS, controlColumns, controlsIn } from "./control-columns";
import type { StoredPlan } from "./stored-plan";

/** Controls that were derived to fit a departure, with the stops, seats and settings that go with them. */
export interface Cut extends Pick<
  StoredPlan,
  "inputs" | "controls" | "pool" | "settings" | "terms" | "coaches"
> {
  /** Empty for a departure that has limits or stray tickets, but no plan. */
  cuts: CutReason[];
}

export async function storeCut(
  tx: Transaction,
  { inputs, controls, pool, settings, coaches, cuts }: Cut,
): Promise<number> {
  const basis = { stops: inputs.stops, tickets: ticketsIn(inputs), fares: inputs.fares, settings, coaches };
  const basisHash = hashOf(basis);
  await storeBases(tx, new Map([[basisHash, basis]]));
  const [row] = await select<{ id: number }>(tx, `SELECT nextval('"Cut_id_seq"')::int AS id`);
  await insertRows(tx, "Cut", [
    {
      id: row!.id,
      reasons: `{${cuts.join()}}`,
      basisHash,
      seats: binaryArray("int4", inputs.seats),
      demand: binaryArray("float8", inputs.demand),
      pool: binaryArray("int4", pool),
      ...controlColumns(controls, inputs.seats),
    },
  ]);
  return row!.id;
}

export async function loadCuts(store: Store, ids: readonly number[]): Promise<Map<number, Cut>> {
  if (ids.length === 0) return new Map();
  const rows = await selectArrays(
    store,
    {
      own: fields<{ id: number; reasons: CutReason[]; basisHash: string; caps: unknown }>(
        `id, reasons, "basisHash", caps`,
      ),
      seats: integers("seats"),
      demand: floats("demand"),
      pool: integers("pool"),
      ...CONTROL_COLUMNS,
    },
    `FROM "Cut" WHERE id = ANY($1)`,
    [ids],
  );
  const bases = await loadBases(
    store,
    rows.map(({ own }) => own.basisHash),
  );
  return new Map(
    rows.map(({ own, seats, demand, pool, ...columns }) => {
      const { stops, tickets, fares, settings, terms, coaches } = bases.get(own.basisHash)!;
      const inputs = { stops, ...(tickets && { tickets }), seats, demand, fares };
      const controls = controlsIn({ ...columns, caps: own.caps }, seats, terms.selling);
      return [own.id, { inputs, controls, pool, settings, terms, coaches, cuts: own.reasons }];
    }),
  );
}
