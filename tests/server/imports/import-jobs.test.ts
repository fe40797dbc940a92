import { text } from "node:stream/consumers";
import { runImport, runPreview } from "@/lib/server/imports/import-jobs";
import {
  downloadProblems,
  startImport,
  startPreview,
  uploadFile,
} from "@/lib/server/imports/import-operations";
import { startWorker } from "@/lib/server/jobs/worker";
import { cancelJob, getJob } from "@/lib/server/queue/job-operations";
import { runJob } from "@/lib/server/queue/run-job";
import { withTestDatabase } from "../../support/database";
import { demandOf, load, rowCounts, STOPS, storedDemand, until } from "../../support/imports";

withTestDatabase();

const HANDLERS = { import: runImport, preview: runPreview };

async function uploaded(lines, options = {}) {
  const { id } = await uploadFile({ name: "upload.csv" }, { body: [Buffer.from(lines.join("\n"))] });
  return { upload: id, options };
}

async function finished(started, handlers = HANDLERS) {
  const { jobId: id } = await started;
  await runJob(id, handlers);
  return getJob({ id });
}

test("a preview shows raw beside parsed values, and recalls the mapping of a file of the same form", async () => {
  const table = (day) => ["Tag;Kurs;Von;Nach;Anzahl", `${day}.02.2025;G1;Aston;Bourne;1,5`];
  const asked = await finished(startPreview(await uploaded(table("01"))));
  expect(asked.result).toMatchObject({
    kind: "demand",
    remembered: null,
    questions: [{ flag: "--date-order dmy|mdy" }],
  });

  const mapping = { dateOrder: "dmy", columns: { train: "Kurs" }, addUp: ["Kurs"] };
  await finished(
    startImport({ files: [await uploaded(STOPS), await uploaded(table("01"), { ...mapping, merge: true })] }),
  );
  const { result } = await finished(startPreview(await uploaded(table("02"), mapping)));
  expect(result.remembered).toEqual({ fileName: "upload.csv", options: mapping });
  expect(result.parsed.rows[0].values.map(({ raw, value }) => `${raw} ${value}`)).toEqual([
    "G1 G1",
    "02.02.2025 2025-02-02",
    "Aston Aston",
    "Bourne Bourne",
    "1,5 1.5",
  ]);
});

test("the rows that were not used can be downloaded", async () => {
  await load([STOPS]);
  const file = await uploaded(demandOf("01,Aston,Aston,1", "01,Aston,Bourne,1"));
  const bad = await uploaded(demandOf("01,Aston,Bourne,1", "01,Aston,=Nowhere,2"));
  const { result } = await finished(startImport({ files: [file, bad] }));
  expect(result.isSound).toBe(false);
  const problemsOf = async ({ upload }) =>
    (await text((await downloadProblems({ upload })).content)).split("\n")[1];
  expect(await problemsOf(file)).toBe(
    "upload.csv,2,set aside,,start and end at one station,G1,2025-01-01,Aston,Aston,1",
  );
  expect(await problemsOf(bad)).toMatch(/^upload.csv,3,error,destination,.*,Aston,'=Nowhere,2$/);
});

test("a job that is cancelled while it waits never runs", async () => {
  const started = await startImport({ files: [await uploaded(STOPS)] });
  expect(await cancelJob({ id: started.jobId })).toEqual({ cancelled: true });
  expect((await finished(started)).status).toBe("cancelled");
  expect(await rowCounts()).toEqual({});
});

test("a job that is cancelled at its last moment stores nothing", async () => {
  const started = await startImport({
    files: [await uploaded(STOPS), await uploaded(demandOf("01,Aston,Bourne,1"))],
  });
  const cancelling = (input, job) =>
    runImport(input, {
      ...job,
      finish: (tx, report) => cancelJob({ id: started.jobId }).then(() => job.finish(tx, report)),
    });
  expect((await finished(started, { import: cancelling })).status).toBe("cancelled");
  expect(await rowCounts()).toEqual({});
});

test("a worker takes an import, which can then no longer be cancelled", async () => {
  const stopWorker = await startWorker();
  try {
    const { jobId: id } = await startImport({
      files: [await uploaded(STOPS), await uploaded(demandOf("01,Aston,Bourne,1"))],
    });
    await until(async () => !["queued", "running"].includes((await getJob({ id })).status));
    expect(await getJob({ id })).toMatchObject({ status: "done", progress: 1, result: { isSound: true } });
    expect(await cancelJob({ id })).toEqual({ cancelled: false });
    expect(await storedDemand()).toEqual(["01,Aston,Bourne,1"]);
  } finally {
    await stopWorker();
  }
});
