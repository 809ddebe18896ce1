// The table of targets, before there is a job.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  cells,
  drop,
  enter,
  example,
  field,
  pageTest,
  paste,
  pick,
  press,
  pressForJob,
  shownId,
  shows,
  solve,
} from "./support.js";

pageTest("a dropped sheet fills the table, and is solved as edited", async ({ page, api }) => {
  await drop(page, "harbour.csv", readFileSync("examples/targets.csv"));
  await shows(page, "#job-size", "give that under “Resources”");
  await shows(page, "#reading", 'Read 6 targets and 2 attackers: "smuggler", "thief".');
  const [first] = await cells(page, "#targets");
  assert.deepEqual(first, ["main gate", "2", "-4", "-4", "6", "-2", "2", "30", "", "", "×"]);
  assert.deepEqual((await api("")).jobs, []);

  await enter(page, "fuel depot: You get if uncovered", "-25");
  await press(page, "Solve these targets");
  await page.locator("[name=resources][aria-invalid]:focus").fill("2");
  await field(page, "outer quay: Cover at most %").fill("40");
  await pressForJob(page, "Solve these targets");
  const { resources, targets } = await api(`/${shownId(page)}/game`);
  assert.deepEqual([resources, targets[2].uncovered, targets[5].max_coverage], [2, -25, 0.4]);
  await shows(page, "#job-title", "harbour.csv");
  assert.equal((await api("")).jobs.length, 1);
});

pageTest("undoing gives the form its own file and columns back", async ({ page, api }) => {
  const sheet = "Ort,Wert\ngate,3\nyard,1";
  await drop(page, "orte.csv", sheet);
  await shows(page, "#input-error", '"Ort", "Wert"');
  await field(page, "Columns").fill("Wert=value");
  await field(page, "Resources").fill("1");
  await press(page, "Edit as a table");
  await enter(page, "gate: You get if uncovered", "-9");
  assert.match(await page.locator("#text").inputValue(), /"uncovered": -9/);
  await press(page, "Undo all changes");
  assert.equal(await page.locator("#text").inputValue(), sheet);
  await solve(page);
  assert.equal((await api(`/${shownId(page)}/game`)).targets[0].uncovered, -3);
});

pageTest("an edited game keeps the options and labels around it", async ({ page, api }) => {
  const game = await example("wildlife.json");
  await paste(page, { game, options: { gap: 0.5 }, labels: { site: "north" } });
  await press(page, "Edit as a table");
  await enter(page, "ridge: Cover at least %", "35");
  await press(page, "Solve these targets");
  await shows(page, "#targets-error", /ridge: Cover at least %: .* is above “Cover at most”/);
  await enter(page, "ridge: Cover at least %", "5");
  await solve(page);
  const { options, labels } = await api(`/${shownId(page)}`);
  assert.deepEqual([options.gap, labels], [0.5, { site: "north" }]);
  assert.equal((await api(`/${shownId(page)}/game`)).targets[4].min_coverage, 0.05);
});

pageTest("a game without targets has no table, and leaves no job", async ({ page, api }) => {
  await pick(page, "reserve.json");
  await press(page, "Edit as a table");
  await field(page, "Number of boat units").waitFor();
  await pick(page, "supremum.json");
  await page.locator("#welcome").waitFor();
  await press(page, "Edit as a table");
  await shows(page, "#input-error", "Only a game with targets opens as a table.");
  assert.deepEqual((await api("")).jobs, []);
});
