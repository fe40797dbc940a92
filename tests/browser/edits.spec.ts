import {
  button,
  card,
  enter,
  expect,
  expectAccessible,
  field,
  loadPaperTrain,
  matrixCells,
  rowOf,
  test,
  textFile,
} from "./fixtures";

const dialogOf = (page) => page.getByRole("dialog");
const passengersOf = async (app, date = "2025-03-07") =>
  (await app.api("GET", `/trains/1/demand?date=${date}`)).passengers;

async function editTrain(app, changes) {
  const { name, routeId, calendar, classes } = await app.api("GET", "/trains/1");
  const kept = classes.map((own) => ({ id: own.id, name: own.name, seats: own.seats }));
  await app.api("PUT", "/trains/1", { name, routeId, ...changes({ calendar, classes: kept }) });
}

test("a route asks whether a name is a rename, offers a new route for the way back, and asks nothing of a harmless change", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  const before = await passengersOf(app);
  await page.goto("/routes/1");
  await field(page, "Station 2").fill("Nanking");
  await button(page, "Save route").click();
  await expect(button(page, "Change this route")).toBeDisabled();
  await button(page, "Another station").click();
  await expect(dialogOf(page)).toContainText(
    "4,050 passengers will leave the history of train G1, which falls from 7,500 to 3,450",
  );
  await expectAccessible(page, "route-question");
  await button(page, "The same station, renamed").click();
  await expect(dialogOf(page).getByRole("listitem")).toHaveText([/will be Nanking.* on every route/]);
  await button(page, "Rename").click();
  await expect(page).toHaveURL(/\/routes$/);
  expect([await passengersOf(app), (await app.api("GET", "/stations")).total]).toEqual([before, 4]);

  await page.goto("/routes/1");
  await button(page, "Reverse").click();
  await button(page, "Save route").click();
  await expect(dialogOf(page)).toContainText("7,500 passengers will leave");
  await expectAccessible(page, "route-reversed");
  await button(page, "Save as a new route").click();
  await expect(rowOf(page, "routes", "Shanghai – Beijing reverse")).toBeVisible();
  expect(await passengersOf(app)).toEqual(before);

  await page.goto("/routes/1");
  await button(page, "Add a stop").click();
  await field(page, "Station 5").fill("Harbin");
  await button(page, "Save route").click();
  await expect(page).toHaveURL(/\/routes$/);
});

test("a stale form shows what a colleague changed, keeps what was typed, and a deleted class is restored", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/trains/1");
  await field(page, "Seats in class 1").fill("900");
  await editTrain(app, ({ calendar, classes }) => ({
    classes: [...classes, { name: "First", seats: [50] }],
    calendar: { ...calendar, exceptions: [{ date: "2099-01-05", runs: false }] },
  }));
  await app.api("PUT", "/trains/1/demand", {
    class: "First",
    date: "2025-03-07",
    passengers: [1, 2, 3, 4, 5, 6],
  });
  await button(page, "Save train").click();
  await expect(page.getByText("someone else added the class First and cancelled 5 Jan 2099")).toBeVisible();
  await expect(field(page, "Seats in class 1")).toHaveValue("900");
  await expect(field(page, "Class 2")).toHaveValue("First");
  await expectAccessible(page, "train-stale");
  await button(page, "Save train").click();
  await expect(page).toHaveURL(/\/trains$/);
  const { classes, calendar } = await app.api("GET", "/trains/1");
  expect([classes.map(({ seats }) => seats[0]), calendar.exceptions.length]).toEqual([[900, 50], 1]);

  await page.goto("/trains/1");
  await button(page, "Delete class 2").click();
  await button(page, "Save train").click();
  await expect(dialogOf(page)).toContainText("21 passengers will leave the history");
  await expectAccessible(page, "train-question");
  await button(page, "Save anyway").click();
  await expect(card(page, "Recently deleted")).toContainText("Class First of G1");
  await expectAccessible(page, "trains-deleted");
  await button(page, "Restore Class First of G1").click();
  await button(dialogOf(page), "Restore").click();
  await expect(dialogOf(page)).toBeHidden();
  await expect(card(page, "Recently deleted")).toBeHidden();
  expect((await app.api("GET", "/trains/1/demand?class=First&date=2025-03-07")).passengers).toEqual([
    1, 2, 3, 4, 5, 6,
  ]);
});

test("a matrix keeps typed figures over a change of date, saves nothing unless typed in, and spares a colleague's cells", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/trains/1?tab=demand");
  await enter(field(page, "Shanghai → Nanjing"), "11");
  await field(page, "Date").fill("2099-01-05");
  await expect(page.getByText("1 figure that you typed for 7 Mar 2025 is not saved.")).toBeVisible();
  await button(page, "Save passengers").click();
  await expect(page.getByText("there is nothing to save")).toBeVisible();
  await expectAccessible(page, "matrix-elsewhere");
  expect(await passengersOf(app, "2099-01-05")).toBeNull();
  await button(page, "Show").click();
  await expect(matrixCells(page).first()).toHaveText("11");

  const cell = (destination, value) => ({ origin: "Shanghai", destination, value });
  await app.api("PUT", "/trains/1/demand", {
    date: "2025-03-07",
    cells: [cell("Nanjing", 22), cell("Jinan", 33)],
  });
  await button(page, "Save passengers").click();
  await expect(page.getByText("Shanghai → Nanjing is now 22")).toBeVisible();
  await expectAccessible(page, "matrix-stale");
  await button(page, "Save passengers").click();
  await expect(page.getByText("The passengers are saved.")).toBeVisible();
  expect((await passengersOf(app)).slice(0, 2)).toEqual([11, 33]);
});

test("an import says first what it would lose, and two stations are merged", async ({ app, page }) => {
  await loadPaperTrain(app);
  const before = await passengersOf(app);
  await page.goto("/import");
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(
      textFile("stops.csv", ["train,station", "G1,Shanghai", "G1,Nankin South", "G1,Jinan", "G1,Beijing"]),
    );
  await expect(page.getByText("4,050 passengers will leave the history")).toBeVisible();
  await expectAccessible(page, "import-loss");
  await button(page, "Import 1 file anyway").click();
  await expect(page.getByText("The import is done.")).toBeVisible();

  await page.goto("/stations");
  await button(page, "Merge Nanjing into another").click();
  await page.getByRole("combobox", { name: "The station that stays" }).fill("south");
  await expect(page.getByRole("option")).toHaveCount(1);
  await page.getByRole("option").click();
  await expect(dialogOf(page)).toContainText("from 3,450 to 7,500 passengers");
  await expectAccessible(page, "merge");
  await button(dialogOf(page), "Merge").click();
  await expect(rowOf(page, "stations", "Nankin South")).toContainText("formerly Nanjing");
  expect(await passengersOf(app)).toEqual(before);
});

test("the calendar opens on the coming dates, and a country's holidays are undone at once", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  const { added } = await app.api("POST", "/holidays", { country: "FR" });
  const [next] = (await app.api("GET", "/events?when=coming")).items;
  await page.goto("/calendar");
  await expect(page.getByRole("table").getByRole("row").nth(1)).toContainText(next.name);
  await expectAccessible(page, "calendar-coming");
  await page.goto("/import");
  await button(page, "Undo the import of Public holidays of France").click();
  await expect(dialogOf(page)).toContainText(`It takes back ${added} holidays`);
  await button(dialogOf(page), "Undo").click();
  await page.goto("/calendar");
  await expect(page.getByText("No holidays or events yet")).toBeVisible();
});

test("blanking a fare, or removing buckets, asks first", async ({ app, page }) => {
  await loadPaperTrain(app);
  await app.api("PUT", "/trains/1/buckets", {
    sets: [
      {
        buckets: [
          { name: "Full", share: 0.5 },
          { name: "Saver", share: 0.5, price: 0.5 },
        ],
      },
    ],
  });
  const firstFare = async () => (await app.api("GET", "/trains/1/fares")).fares[0];
  const question = page.getByRole("dialog", { name: "This loses something" });
  await page.goto("/trains/1?tab=fares");
  await enter(field(page, "Shanghai → Nanjing"), "");
  await button(page, "Save fares").click();
  await expect(question).toContainText("1 fare of train G1 will go.");
  await expectAccessible(page, "matrix-loss");
  await button(question, "Cancel").click();
  expect(await firstFare()).not.toBeNull();
  await button(page, "Save fares").click();
  await button(question, "Save anyway").click();
  await expect.poll(firstFare).toBeNull();

  await card(page, "Buckets").getByRole("button", { name: /^Edit/ }).click();
  await button(page, "Remove all").click();
  await button(question, "Remove the buckets").click();
  await expect(dialogOf(page)).toHaveCount(0);
  expect((await app.api("GET", "/trains/1/buckets")).sets).toEqual([]);
});
