import {
  button,
  card,
  enter,
  expect,
  expectAccessible,
  field,
  link,
  loadPaperTrain,
  matrixCells,
  rowOf,
  test,
} from "./fixtures";

async function paste(page, input, text) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((content) => navigator.clipboard.writeText(content), text);
  await input.press("ControlOrMeta+V");
}

test("a route, a train, its demand and its fares are typed and pasted", async ({ app, page }) => {
  await page.goto("/routes/new");
  await button(page, "Save route").click();
  await expect(page.getByText("Give a name")).toBeVisible();
  await field(page, "Route name").fill("Valley line");
  await button(page, "Paste stops").click();
  await field(page.getByRole("dialog"), "Stops").fill(
    "Station\tCode\tkm\nCarlton\t003\t0\nAston\t001\t30\nBourne\t002\t12,5",
  );
  await button(page, "Use these stops").click();
  await expect(page.getByRole("dialog")).toContainText("turns back");
  await field(page.getByRole("dialog"), "Stops").fill("Station\tCode\nCarlton\t003\nAston\t001\nBourne\t002");
  await button(page, "Use these stops").click();
  await button(page, "Move stop 3 up").click();
  await button(page, "Reverse").click();
  await expectAccessible(page, "route");
  await button(page, "Save route").click();
  await expect(rowOf(page, "routes", "Valley line")).toBeVisible();
  expect((await app.api("GET", "/routes/1")).stops.map(({ code }) => code)).toEqual(["001", "002", "003"]);

  await page.goto("/trains/new");
  await field(page, "Train name or number").fill("V1");
  await page.getByRole("combobox", { name: "Route" }).fill("vall");
  await page.getByRole("option").click();
  await field(page, "Seats in class 1").fill("100");
  await field(page, "Seats differ by segment").check();
  await field(page, "Bourne–Carlton").fill("60");
  await button(page, "Add an exception").click();
  await field(page, "Date of exception 1").fill("2030-12-25");
  await expectAccessible(page, "train");
  await button(page, "Save train").click();

  await card(page, "Passengers, with no date").waitFor();
  await paste(
    page,
    field(page, "Aston → Bourne"),
    "\tCarlton\tBourne\tTotal\nBourne\t50\t\t50\nAston\t70\t20\t90\n",
  );
  await expect(matrixCells(page)).toHaveText(["20", "70", "50"]);
  await button(page, "Save passengers").click();
  await expect(page.getByText("The passengers are saved.")).toBeVisible();
  await link(page, "Fares").click();
  await card(page, "Fares").waitFor();
  await enter(field(page, "Aston → Bourne"), "cheap");
  await expect(page.getByText('"cheap" is not a number from 0 up.')).toBeVisible();
  await paste(page, field(page, "Aston → Bourne"), "4,50\t9\n\t5");
  await button(page, "Save fares").click();
  await expect(page.getByText("The fares are saved.")).toBeVisible();
  await expectAccessible(page, "fares");

  await link(page, "Compare rules").click();
  await expect(rowOf(page, "Scorecard", "Equal seats")).toContainText("510.00");
  await button(page, "Matrix").click();
  await expect(matrixCells(page)).toHaveText(["20", "30", "30"]);
});

test("trains and stations are duplicated, edited and deleted, and a delete says what it takes", async ({
  app,
  page,
}) => {
  await loadPaperTrain(app);
  await page.goto("/trains/1?tab=demand");
  await expect(card(page, "Passengers on 7 Mar 2025")).toBeVisible();
  await expectAccessible(page, "demand");

  await page.goto("/trains");
  await link(page, "Duplicate G1").click();
  await field(page, "Train name or number").fill("g1");
  await button(page, "Save train").click();
  await expect(page.getByText("There is already a train G1")).toBeVisible();
  await field(page, "Train name or number").fill("G2");
  await button(page, "Save train").click();
  await expect(page.getByText("No dated demand")).toBeVisible();

  await page.goto("/stations");
  await button(page, "Edit Beijing").click();
  await field(page, "Aliases").fill("Peking\n北京南");
  await button(page, "Save station").click();
  await field(page, "Search stations").fill("peking");
  await expect(page.getByRole("table").getByRole("row")).toHaveCount(2);
  await expectAccessible(page, "stations");
  await button(page, "Delete station Beijing").click();
  await expect(page.getByRole("dialog")).toContainText("Beijing is on 1 route");

  await page.goto("/routes");
  await button(page, "Delete route Shanghai – Beijing").click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText([
    "7,500 passengers will leave the history of train G1, over 3 days.",
    "12 fares of trains G1 and G2 will go.",
    /^2 trains on it will be deleted. A train can be restored for 30 days/,
  ]);
  await button(page, "Delete").click();
  await expect(page.getByText("No routes yet")).toBeVisible();
});
