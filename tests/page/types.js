// Bayesian games, intervals, and what a plan rests on.

import assert from "node:assert/strict";
import { pageTest, paste, pick, press, shows, solve, table, texts, url } from "./support.js";

const rows = (page) =>
  page
    .locator(".prospects tbody tr")
    .evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));

pageTest(
  "a Bayesian game is shown by its own names, under both concepts",
  async ({ page, api }) => {
    await pick(page, "inspection.json");
    await solve(page);
    await shows(page, "#job-size", "3 actions, 3 types");
    await shows(page, ".verdict", "whichever best replies the types play");
    const { result } = await api(`/${(await api("")).jobs[0].id}`);
    assert.deepEqual(await texts(page, ".bars .name"), [
      "scan cargo",
      "check papers",
      "search cabin",
    ]);
    assert.deepEqual(await texts(page, ".response dd"), result.names.response);
    assert.deepEqual(
      (await rows(page)).map((cells) => cells.slice(0, 3)),
      result.prospects.map((one, at) => [
        result.names.followers[at],
        one.names.join(""),
        one.next_name ?? "none",
      ]),
    );
    await press(page, "Draw");
    await shows(page, "#draws-list li", /scan cargo|check papers|search cabin/);
    await press(page, "Compare with optimistic");
    await shows(page, ".outcome.optimistic .notice", "If the types do not oblige");
  },
);

pageTest("a sheet with intervals is said to have them", async ({ page }) => {
  await pick(page, "estimates.csv");
  await solve(page);
  await shows(page, "#job-size", "6 targets, 1 attacker, 2 resources, interval payoffs");
  await shows(page, ".verdict", "wherever in the intervals their payoffs lie");
  await shows(page, ".prospects tbody", "thief");
});

pageTest("a reversed interval is selected in the text", async ({ page }) => {
  const attackers = [{ covered: [0], uncovered: [[9, 8]] }];
  await paste(page, { resources: 1, targets: [{ covered: 0, uncovered: -1 }], attackers });
  await press(page, "Solve");
  await shows(page, "#input-error", "9 is above 8");
  const selected = (area) => area.value.slice(area.selectionStart, area.selectionEnd);
  assert.equal(await page.locator("#text").evaluate(selected), "[9,8]");
});

pageTest("of many tied targets the worst are named, as text", async ({ page }) => {
  const targets = table([150], () => 0).map((_, at) => ({
    name: `<b>${at}`,
    covered: 0,
    uncovered: -at,
  }));
  const uncovered = targets.map((_, at) => (at ? 1 : 0.75));
  const attackers = [{ name: "<i>thief", covered: table([150], () => 0), uncovered }];
  await paste(page, { resources: 0, targets, attackers });
  await solve(page);
  await page.locator(".prospects table").waitFor();
  assert.deepEqual(await rows(page), [
    ["<i>thief", "<b>149<b>148<b>147<b>146and 145 more", "<b>0", "0.25"],
  ]);
});

pageTest("a thousand types are summed up, and listed on request", async ({ page, api }) => {
  const kind = (_, at) => ({
    payoffs: [at % 4 ? [1000 - at, 0] : [0, 1000 - at]],
    leader_payoffs: [[1, 0]],
  });
  await page.goto(`${url}/#${(await api("", { types: Array.from({ length: 1000 }, kind) })).id}`);
  await shows(page, ".prospects", "Of 1,000 types, 0 might take more than one choice.");
  assert.deepEqual(await texts(page, ".response :is(dt, dd)"), [
    "750 types",
    "action 0",
    "250 types",
    "action 1",
  ]);
  const first = await rows(page);
  assert.deepEqual([first.length, first[0]], [10, ["type 999", "action 0", "action 1", "1"]]);
  const more = page.getByRole("button", { name: "Show more" });
  for (let click = 0; click < 10; click++) await more.click();
  assert.equal(await more.isVisible(), false);
  assert.deepEqual((await rows(page)).at(-1), ["type 0", "action 1", "action 0", "1,000"]);
});
