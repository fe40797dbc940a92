import { LOCKS } from "@/lib/runtime/locks";
import { log } from "@/lib/runtime/log";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import { runImport } from "@/lib/server/imports/import-jobs";
import * as api from "@/lib/server/operations";
import { runJob } from "@/lib/server/queue/run-job";
import { planPart } from "@/lib/server/runs/plan-part";
import { withTestDatabase } from "../support/database";
import { demandOf, STOPS } from "../support/imports";
import { addPaperTrain } from "../support/network";
import { breakableLink } from "../support/stand-ins";

const database = withTestDatabase();
beforeAll(() => void (log.level = "error"));

const upload = async (lines) => ({
  upload: (await api.uploadFile({ name: "file.csv" }, { body: [Buffer.from(lines.join("\n"))] })).id,
});

const JOBS = {
  import: [
    async () =>
      api.startImport({ files: [await upload(STOPS), await upload(demandOf("01,Aston,Bourne,1"))] }),
    "Demand",
  ],
  plan: [
    () => addPaperTrain().then(() => api.startRun({ from: "2030-01-01", to: "2030-01-01", rule: "cea" })),
    "Plan",
  ],
};

test.each(Object.keys(JOBS))(
  "a job (%s) neither hangs nor fails, wherever in it the database goes away",
  async (kind) => {
    const [start, table] = JOBS[kind];
    await start();
    const link = await breakableLink(database.url);
    await disconnect();
    connect(link.url);
    let breaks = 0;
    await withClient(database.url, async (client) => {
      for (let status; status !== "done"; breaks++) {
        let pieces = 0;
        link.isUp = true;
        link.onData = () => {
          if (pieces++ !== breaks) return;
          link.break();
          // Every other time, the database is back at once.
          link.isUp = breaks % 2 === 0;
        };
        await runJob(1, { import: runImport, plan: planPart }).catch(() => {});
        await client.query("SELECT pg_advisory_xact_lock($1, 1)", [LOCKS.job]);
        const {
          rows: [job],
        } = await client.query(
          `UPDATE "Job" SET attempts = 0 RETURNING status, failure, (SELECT count(*)::int FROM "${table}") AS stored`,
        );
        expect(job).toMatchObject({ failure: null, stored: Number(job.status === "done") });
        status = job.status;
      }
    }).finally(() => disconnect().then(() => connect(database.url)));
    expect(breaks).toBeGreaterThan(20);
  },
);
