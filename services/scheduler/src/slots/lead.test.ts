import { expect, test } from "vitest";
import { createLeads } from "./lead.ts";

const SLOT = 60_000;

test.each([
  [1, 20],
  [21, 120],
  [10_000, 900],
])(
  "%i slots at one instant are requested %i ms ahead, and another instant's no earlier for it",
  (count, lead) => {
    const leads = createLeads();
    for (let task = 0; task < count; task += 1) leads.set(task, SLOT);
    leads.set("alone", SLOT + 1000);
    expect([leads.requestAt(SLOT), leads.requestAt(SLOT + 1000)]).toEqual([SLOT - lead, SLOT + 980]);
  },
);

test("a task that moves on or goes no longer counts", () => {
  const leads = createLeads();
  for (const task of ["stays", "moves", "goes"]) leads.set(task, SLOT);
  leads.set("moves", 2 * SLOT);
  leads.set("goes", undefined);
  expect([leads.requestAt(SLOT), leads.slotOf("goes")]).toEqual([SLOT - 20, undefined]);
});
