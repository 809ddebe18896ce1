// Games with kinds of resource: their size, their lottery and their rosters.

import assert from "node:assert/strict";
import { download, pageTest, paste, pick, press, shownId, shows, solve, texts } from "./support.js";

const dutyText = ({ schedule, targets, path }) =>
  path?.join(" → ") ?? `${schedule}: ${targets.join(", ")}`;

async function draw(page, count, seed) {
  await page.getByLabel("How many").fill(`${count}`);
  await page.getByLabel("Seed").fill(`${seed}`);
  await press(page, "Draw");
  await page.locator("#draws-list").waitFor();
}

pageTest("a plan with schedules lists its deployments and their cost", async ({ page, api }) => {
  await pick(page, "reserve.json");
  await solve(page);
  await page.locator(".lottery summary").click();
  const { game, result } = await api(`/${shownId(page)}`);
  await shows(page, "#job-size", `7 targets, 1 attacker, 3 units, ${game.schedules} schedules`);
  await shows(page, ".lottery", `expected cost of ${Number(result.cost.toPrecision(6))} `);
  const chances = (await texts(page, ".lottery .chance")).map((text) =>
    parseFloat(text.replace("<", "")),
  );
  assert.equal(chances.length, result.deployments.length);
  for (const [at, { probability }] of result.deployments.entries())
    assert.ok(Math.abs(chances[at] - 100 * probability) <= 0.01);
  assert.deepEqual(
    await texts(page, ".lottery dd"),
    result.deployments.flatMap(({ assignments }) => assignments.map(dutyText)),
  );
});

pageTest("draws are a roster, and its CSV is the API's", async ({ page, api }) => {
  await pick(page, "reserve.json");
  await solve(page);
  await draw(page, 20, 5);
  const how = { count: 20, seed: 5 };
  const units = (await api(`/${shownId(page)}/samples`, how)).assignments.flat();
  assert.deepEqual(
    await texts(page, "#draws-list :is(dt, dd)"),
    units.flatMap((one) => [`${one.resource} ${one.unit}`, dutyText(one)]),
  );
  const inBold = await page
    .locator("#draws-list dd")
    .evaluateAll((all) =>
      all.map((duty) => [...duty.children].flatMap((part) => part.textContent.split(", ")).sort()),
    );
  assert.deepEqual(
    inBold,
    units.map(({ targets }) => [...targets].sort()),
  );
  const { text } = await download(page, "Download CSV");
  assert.equal(text, await api(`/${shownId(page)}/samples?format=csv`, how));
});

pageTest("idle days and unusual names reach the roster as in the API", async ({ page, api }) => {
  const schedules = [{ name: '-"<b>Süd', targets: ["12"], cost: 1 }];
  await paste(page, {
    resources: [{ name: "=boat", schedules }],
    targets: [{ name: "12", covered: 0, uncovered: -9 }],
    attackers: [{ covered: [-1], uncovered: [1], abstain: 0 }],
  });
  await solve(page);
  await draw(page, 20, 1);
  await shows(page, "#draws-list li", "Every unit stays idle.");
  await shows(page, "#draws-list li", '=boat 1-"<b>Süd: 12');
  const { text } = await download(page, "Download CSV");
  const served = await api(`/${shownId(page)}/samples?format=csv`, { count: 20, seed: 1 });
  assert.equal(text, `\ufeff${served}`);
});

pageTest("an optimistic plan's risk is that of its own deployments", async ({ page, api }) => {
  await pick(page, "reserve.json");
  await page.getByLabel("Optimistic").check();
  const [request] = await Promise.all([page.waitForRequest(/evaluate$/), solve(page)]);
  const { deployments } = (await api(`/${shownId(page)}`)).result;
  assert.deepEqual(request.postDataJSON(), { deployments });
  const { worst } = await api(`/${shownId(page)}/evaluate`, { deployments });
  await shows(page, ".outcome .notice", "can earn as little as");
  const [notice] = await texts(page, ".outcome .notice");
  const shown = -Number(/−([\d.]+)\.$/.exec(notice)[1]);
  assert.ok(shown <= worst.value && worst.value < shown + 1e-3);
});
