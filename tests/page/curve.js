// The guarantee against the number of resources.

import assert from "node:assert/strict";
import {
  cells,
  example,
  manyTargets,
  open,
  pageTest,
  press,
  shownId,
  shows,
  texts,
} from "./support.js";

/** Plots the curve, and gives the number of resources and the guarantee in each row. */
async function plot(page) {
  await press(page, "Plot the curve");
  await shows(page, "#curve-summary", "One more");
  const rows = await cells(page, "#curve");
  return rows.map(([count, value]) => [parseInt(count), Number(value.replace("−", "-"))]);
}

pageTest("one click plots what separate jobs find, from one batch", async (test) => {
  const { page, api } = test;
  const game = await example("wildlife.json");
  const { id } = await open(test, game);
  const points = await plot(page);
  // The waterhole's floor cannot be met with none.
  assert.deepEqual(
    points.map(([count]) => count),
    [1, 2, 3, 4, 5],
  );
  await page.locator("#curve-chart canvas").waitFor();
  const revisions = (await api("")).jobs.filter(({ from }) => from === id);
  assert.deepEqual([revisions.length, new Set(revisions.map(({ batch }) => batch)).size], [5, 1]);
  await shows(page, "#job-list a", "curve of 5 jobs");
  assert.equal(await page.locator("#job-list a").count(), 2);

  await page.getByRole("link", { name: "Open the plan with 3 resources" }).click();
  await shows(page, "#changes li", "Resources: 2 → 3");
  await page.goBack();
  await shows(page, "#curve-summary", "One more");
  await page.reload();
  await shows(page, "#curve-summary", "One more");
  await press(page, "Delete the curve’s jobs");
  await page.locator("#curve-plot").waitFor();
  assert.deepEqual([(await api("")).jobs.length, shownId(page)], [1, id]);

  for (const [resources, shown] of points) {
    const { result } = await api("?wait=60", { ...game, resources });
    assert.ok(Math.abs(result.value - shown) < 1e-4, `${resources}`);
  }
});

pageTest("with kinds of resource, one kind is varied", async (test) => {
  const { page, api } = test;
  const game = await example("reserve.json");
  const { result } = await open(test, game);
  await page.getByLabel("Kind to vary").selectOption("boat");
  const points = await plot(page);
  game.resources[1].count = 2;
  const more = (await api("?wait=60", game)).result.value;
  assert.ok(points[2][0] === 2 && Math.abs(points[2][1] - more) < 1e-4);
  const [summary] = await texts(page, "#curve-summary");
  const gain = /^One more boat unit would raise the guarantee by ([\d.]+),/.exec(summary)[1];
  assert.ok(Math.abs(gain - (more - result.value)) < 1e-4);
});

pageTest("of many resources some are tried, with the neighbours", async (test) => {
  await open(test, manyTargets(100));
  const counts = (await plot(test.page)).map(([count]) => count);
  assert.deepEqual(counts, [0, 8, 16, 24, 32, 39, 40, 41, 48, 56, 64, 72, 80]);
});

pageTest("plans that were stopped are given as ranges", async (test) => {
  const { page } = test;
  await open(test, await example("reserve.json"), "&node_limit=1");
  await press(page, "Plot the curve");
  await shows(page, "#curve-summary", "Not every plan near 2 ranger units was proved best");
  await shows(page, "#curve td", / to /);
});
