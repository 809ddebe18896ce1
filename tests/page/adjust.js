// Changing a plan by hand.

import assert from "node:assert/strict";
import {
  cells,
  download,
  example,
  field,
  open,
  pageTest,
  pick,
  press,
  pressForJob,
  shownId,
  shows,
  solve,
  texts,
} from "./support.js";

const type = (page, name, text) => field(page, `${name}: your percentage`).fill(text);

/** The guarantee on the screen, once it is that of what was typed. */
async function guarantee(page) {
  const text = await page.locator("#adjust-worth[aria-busy=false] strong").textContent();
  return Number(text.replace("−", "-"));
}

pageTest("a plan by hand is judged, downloaded, and kept as a job", async ({ page, api }) => {
  await pick(page, "targets.csv");
  await solve(page);
  await page.locator("#adjust").waitFor();
  const atRisk = (await cells(page, "#adjust")).filter((row) => row[1]);
  assert.deepEqual(
    atRisk.map((row) => row.slice(0, 2)),
    [["customs shed", "smuggler, thief"]],
  );

  const names = await texts(page, ".bars .name");
  const plan = [0.3, 0.5, 0.2, 0.33, 0.34, 0.33];
  for (const [at, text] of ["30", "50", "20", "33", "34", "33"].entries())
    await type(page, names[at], text);
  assert.equal(await guarantee(page), -1.24);
  await shows(page, "#adjust-worth", /which is 0\.19\d* less than the solved plan/);
  await shows(page, "#adjust-total", "In use: 200% of 200%");
  const { name, text } = await download(page, "Download your plan as CSV");
  assert.equal(name, "targets-2-resources-adjusted-coverage.csv");
  const rows = names.map((target, at) => `"${target}",${plan[at]}\n`);
  assert.equal(text, ['"target","coverage"\n', ...rows].join(""));

  await pressForJob(page, "Keep this plan");
  const { result, labels } = await api(`/${shownId(page)}?wait=60`);
  assert.deepEqual([result.strategy, result.value, labels.plan], [plan, -1.24, "by hand"]);
});

pageTest("a plan that cannot be played says why", async ({ page }) => {
  await pick(page, "targets.csv");
  await solve(page);
  await type(page, "main gate", "lots");
  await shows(page, "#adjust-worth", "main gate: type a percentage from 0 to 100.");
  await type(page, "main gate", "40");
  await shows(page, "#adjust-worth", /That is [\d.]+% more than there is/);
  await type(page, "main gate", "10");
  await shows(page, "#adjust-worth", "breaks the least or the most coverage allowed at main gate");
  assert.equal(await page.locator("#adjust-keep").isVisible(), false);
  await press(page, "Back to the solved plan");
  assert.deepEqual(await texts(page, "#adjust-worth"), [""]);
});

pageTest("rounding keeps the total, and is judged as the API does", async (test) => {
  const { page, api } = test;
  for (const name of ["wildlife.json", "inspection.json"]) {
    const { id, result } = await open(test, await example(name));
    await press(page, "Round to whole percent");
    const shown = await guarantee(page);
    const percents = (await cells(page, "#adjust")).map((row) => Number(row.at(-1)));
    const sum = (list) => list.reduce((a, b) => a + b);
    assert.equal(sum(percents), Math.floor(100 * sum(result.strategy) + 1e-6));
    assert.ok(percents.every((one, at) => Math.abs(one - 100 * result.strategy[at]) < 1));
    const strategy = percents.map((one) => `${one}/100`);
    const { worst } = await api(`/${id}/evaluate`, { strategy });
    assert.ok(shown <= worst.value && worst.value < shown + 1e-4);
  }
});

pageTest("with schedules, a coverage is costed or refused", async (test) => {
  const { page, api } = test;
  const { id, result } = await open(test, await example("reserve.json"));
  await type(page, "heronry", "90");
  await shows(
    page,
    "#adjust-worth",
    /^No mix of the units’ schedules gives this coverage.* so \w+$/,
  );
  await type(page, "heronry", "40");
  const strategy = [...result.exact.strategy.slice(0, 6), "2/5"];
  const { worst, cost } = await api(`/${id}/evaluate`, { strategy });
  assert.ok(Math.abs((await guarantee(page)) - worst.value) < 1e-4);
  await shows(page, "#adjust-worth", `expected cost of ${Number(cost.toPrecision(6))} `);
  await pressForJob(page, "Keep this plan");
  const kept = await api(`/${shownId(page)}?wait=60`);
  assert.deepEqual([kept.result.exact.strategy, kept.result.value], [strategy, worst.value]);
});
