import { expect, expectAccessible, importFiles, test, textFile } from "./fixtures";

const TRAIN = "京沪 Overnight sleeper with a name that is much too long for any column";
const STOPS = Array.from({ length: 119 }, (_, index) =>
  index % 2 ? `上海虹桥 ${index}` : `Saint-Rémy-en-Bouzemont-Saint-Genest-et-Isson ${index}`,
);

test.use({ colorScheme: "dark", viewport: { width: 1024, height: 800 } });

test("screens hold 119 stops and 2, with long and Chinese names, in the dark on a narrow window", async ({
  app,
  page,
}) => {
  await importFiles(
    app,
    textFile("stops.csv", [
      "train,station,seats",
      ...STOPS.map((stop) => `${TRAIN},${stop},50`),
      "摆渡,甲,5",
      "摆渡,乙,",
    ]),
    textFile("demand.csv", [
      "train,date,origin,destination,passengers",
      "摆渡,2025-01-01,甲,乙,9",
      ...STOPS.slice(9).map((stop, index) => `${TRAIN},2025-01-01,${STOPS[index]},${stop},${index % 17}`),
    ]),
  );

  const screens = {
    fleet: "/",
    long: "/compare?trainId=1",
    shuttle: "/compare?trainId=2",
    trains: "/trains",
  };
  for (const [name, path] of Object.entries(screens)) {
    await page.goto(path);
    await expect(page.getByRole("main")).toContainText(name === "shuttle" ? "Scorecard" : TRAIN);
    await expectAccessible(page, `dark-${name}`);
  }
});
