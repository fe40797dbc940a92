import { z } from "zod";
import { operation } from "@/lib/server/operation/operation";

test("only the fields of its result's schema leave an operation", async () => {
  const answer = operation({
    summary: "Tell",
    role: "viewer",
    input: z.object({}),
    result: z.object({ items: z.array(z.object({ id: z.number() })) }),
    run: () => ({ items: [{ id: 1, internal: true }], internal: true }),
  });
  expect(await answer({})).toEqual({ items: [{ id: 1 }] });
});
