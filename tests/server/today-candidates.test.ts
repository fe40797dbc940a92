import { store } from "@/lib/server/db/database";
import { todayCandidates } from "@/lib/server/desk/today-candidates";
import * as api from "@/lib/server/operations";
import { setClock } from "../support/clock";
import { withTestDatabase } from "../support/database";
import { addSmallTrain, work } from "../support/plans";

withTestDatabase();

test("Today examines the fullest departures, three of a class at most, and counts the rest", async () => {
  setClock("2025-03-25T09:00");
  const ids = [];
  for (const passengers of [50, 110, 170, 120, 160, 130, 150, 140])
    ids.push((await addSmallTrain(`T${passengers}`, { demand: [passengers, 0, 0] })).trainId);
  await api.createPlan({ trainId: ids[0], date: "2025-04-02", rule: "cp" });
  await api.createPlan({ trainId: ids[1], date: "2025-04-03", rule: "cp" });
  await api.refreshFleet({ days: 14 });
  await work();

  const { chosen, others } = await todayCandidates(store());
  const firstDays = (train) => [25, 26, 27].map((day) => [ids[train], `2025-03-${day}`]);
  expect(chosen.map(({ trainId, date }) => [trainId, date])).toEqual([
    [ids[1], "2025-04-03"],
    ...[2, 4, 6, 7, 5].flatMap(firstDays),
  ]);
  // Seven trains are over their seats on all 14 days, and the eighth has a draft.
  expect(others).toBe(7 * 14 + 1 - 16);
});
