// Editing a job's targets, and solving again.

import assert from "node:assert/strict";
import {
  cells,
  enter,
  example,
  field,
  manyTargets,
  open,
  pageTest,
  press,
  pressForJob,
  shownId,
  shows,
  table,
  texts,
  url,
} from "./support.js";

/** Presses Solve again, and gives the new job's game. */
async function revise({ page, api }) {
  await pressForJob(page, "Solve again");
  await page.locator("#changes").waitFor();
  return api(`/${shownId(page)}/game`);
}

pageTest("solving again is a revision, shown beside its parent", async (test) => {
  const { page, api } = test;
  const parent = await open(test, await example("wildlife.json"), "&label=site=north");
  await enter(page, "Number of resources", "1");
  await field(page, "ridge: You get if uncovered").fill("-7.5");
  const [request] = await Promise.all([page.waitForRequest(/v1\/jobs$/), revise(test)]);
  assert.deepEqual(request.postDataJSON().patch, [
    { op: "replace", path: "/resources", value: 1 },
    { op: "replace", path: "/targets/4/uncovered", value: -7.5 },
  ]);
  const { from, labels, result } = await api(`/${shownId(page)}?wait=60`);
  assert.deepEqual([from, labels], [parent.id, { site: "north" }]);
  await shows(page, "#changes", "The best guarantee falls by");
  const [effect] = await texts(page, "#changes .effect");
  const loss = parseFloat(effect.split("by ")[1]);
  assert.ok(Math.abs(loss - (parent.result.value - result.value)) < 1e-4, effect);
  assert.deepEqual(await texts(page, "#changes li"), [
    "Resources: 2 → 1",
    "ridge: You get if uncovered -5 → -7.5",
  ]);
  const [before, after] = await Promise.all(
    [".before", ".after"].map((side) => page.locator(`.outcome${side} .bars`).boundingBox()),
  );
  assert.ok(before.y === after.y && before.x + before.width < after.x);
  await shows(page, "#adjust th", "Before");

  page.once("dialog", (dialog) => dialog.accept());
  await page.locator(".outcome.before .delete").click();
  await page.locator(".outcome.after").waitFor({ state: "detached" });
  await page.getByRole("link", { name: "revision" }).click();
  await shows(page, "#job-error", "has been deleted");
  await shows(page, ".verdict", "guarantees");
});

pageTest("every number stays exact, edited or not", async (test) => {
  const { page, api } = test;
  const long = "0.12345678901234567890123";
  const { id } = await open(test, {
    resources: 1,
    targets: [
      { name: "a", covered: "1/3", uncovered: "-9007199254740993", min_coverage: "1/7" },
      { name: "b", covered: long, uncovered: -0.1, max_coverage: 0.07 },
    ],
    attackers: [{ name: "spy", covered: [0, -1e-7], uncovered: [["1/3", 2], 5] }],
  });
  await page.locator("#targets").waitFor();
  assert.deepEqual(await cells(page, "#targets"), [
    ["a", "1/3", "-9007199254740993", "0", "1/3 to 2", "100/7", "", "", "×"],
    ["b", long, "-0.1", "-1e-7", "5", "", "7", "", "×"],
  ]);
  const expected = await api(`/${id}/game`);
  await enter(page, "a: You get if uncovered", "−9007199254740995");
  expected.targets[0].uncovered = "-9007199254740995";
  await enter(page, "a: Cover at least %", "");
  delete expected.targets[0].min_coverage;
  await enter(page, "b: Cover at most %", "57%");
  expected.targets[1].max_coverage = 0.57;
  await enter(page, "b: spy gets if uncovered", "1.5/7 to 5.00000000000000000001");
  expected.attackers[0].uncovered[1] = ["3/14", "500000000000000000001/100000000000000000000"];
  await enter(page, "b: Position x, y", "15.9, -2.25");
  expected.targets[1].position = [15.9, -2.25];
  assert.deepEqual(await revise(test), expected);
});

pageTest("schedules and roads follow a target that is renamed or removed", async (test) => {
  const { page } = test;
  const given = await example("reserve.json");
  given.constraints = [{ coefficients: { heronry: 1, "fish weir": 2 }, max: 2 }];
  await open(test, given);
  await enter(page, "salt lick: name", "camp");
  await shows(page, "#targets-error", "Another place is already named “camp”.");
  await enter(page, "salt lick: name", "a/b ~ <i>");
  await enter(page, "hippo pool: name", "0");
  await enter(page, "0: You get if covered", "3");
  await press(page, "Remove fish weir");
  await press(page, "Remove heronry");
  await enter(page, "Number of boat units", "2");
  const { targets, resources, edges, attackers, constraints } = await revise(test);
  assert.deepEqual(
    targets.map(({ name }) => name),
    ["waterhole", "a/b ~ <i>", "rhino ridge", "east fence", "0"],
  );
  assert.deepEqual([resources[1].count, resources[1].schedules[0].targets], [2, ["0"]]);
  assert.deepEqual([edges[1].to, targets[4].covered], ["a/b ~ <i>", 3]);
  assert.deepEqual(attackers[0].uncovered, [7, 6, 10, 5, 6]);
  assert.deepEqual(constraints[0].coefficients, [0, 0, 0, 0, 0]);
  await shows(page, "#changes li", "salt lick: renamed to a/b ~ <i>");
});

pageTest("a new target needs every payoff, also of attackers not shown", async (test) => {
  const { page, api } = test;
  const attackers = ["ann", "bo", "cy"].map((name) => ({ name, covered: [0], uncovered: [1] }));
  attackers[2].defender_uncovered = [-8];
  await open(test, { resources: 1, targets: [{ covered: 0, uncovered: -1 }], attackers });
  await press(page, "Add a target");
  for (const text of ["dock", "1", "-2", "-3", "4"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  for (const [label, text] of [
    ["bo gets if covered", "-5"],
    ["bo gets if uncovered", "6"],
    ["You get against cy if uncovered", "-7"],
    ["cy gets if covered", "-8"],
    ["cy gets if uncovered", "9"],
  ]) {
    await press(page, "Solve again");
    await shows(page, "#targets-error", `dock: ${label}: type a number`);
    await page.keyboard.type(text);
  }
  assert.equal((await api("")).jobs.length, 1);
  const game = await revise(test);
  assert.deepEqual(game.targets[1], { name: "dock", covered: 1, uncovered: -2 });
  assert.deepEqual(
    game.attackers.map((one) => [one.covered[1], one.uncovered[1], one.defender_uncovered?.[1]]),
    [
      [-3, 4, undefined],
      [-5, 6, undefined],
      [-8, 9, -7],
    ],
  );
  assert.deepEqual(await texts(page, "#changes li"), ["dock: added"]);
});

pageTest("a slip is named by its target and column, and no edit is lost", async (test) => {
  const { page, api } = test;
  const { id } = await open(test, await example("wildlife.json"));
  await enter(page, "salt lick: You get if covered", "8");
  for (const [label, slip, advice, mended] of [
    ["ridge: You get if covered", "1,5", "type a number such as", "2"],
    ["ridge: trapper gets if uncovered", "5 to 3", "put the lower end", "3"],
    ["ridge: Cover at most %", "130", "type a percentage", "30"],
    ["Number of resources", "1.5", "type a whole number", "2"],
    ["ridge: Cover at least %", "31", "is above “Cover at most”", ""],
    ["ridge: trapper gets if covered", "1e400", "must be at most", "-2"],
  ]) {
    await enter(page, label, slip);
    await press(page, "Solve again");
    await shows(page, "#targets-error", advice);
    await shows(page, "#targets-error", `${label}: `);
    await field(page, label).and(page.locator(":focus[aria-invalid=true]")).waitFor();
    await enter(page, label, mended);
  }
  await enter(page, "Number of resources", "0");
  await press(page, "Solve again");
  await shows(page, "#targets-error", /^“Cover at least” sums to 0.25, more than 0 resources$/);
  await enter(page, "Number of resources", "2");
  await open(test, { payoffs: table([2, 1, 1], () => 0) });
  await page.goto(`${url}/#${id}`);
  await page.locator("#targets").waitFor();
  await revise(test);
  assert.deepEqual(await texts(page, "#changes li"), ["salt lick: You get if covered 3 → 8"]);
  assert.equal((await api("")).jobs.length, 3);
});

pageTest("solving again after a lost reply makes no second revision", async (test) => {
  const { page, api } = test;
  await open(test, await example("wildlife.json"));
  await enter(page, "Number of resources", "3");
  await page.route(/v1\/jobs$/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await press(page, "Solve again");
  await shows(page, "#targets-error", "cannot be reached");
  await revise(test);
  assert.equal((await api("")).jobs.length, 2);
});

pageTest("thousands of targets are searched, sorted and edited", async (test) => {
  const { page } = test;
  await open(test, manyTargets(3000));
  const card = page.locator("#targets");
  const column = async (at) => (await cells(page, "#targets")).map((row) => row[at]);
  await shows(page, "#targets [role=status]", "1–15 of 3,000 targets");
  await card.getByRole("button", { name: "Next" }).click();
  assert.equal((await column(0))[0], "site 15");
  await card.getByRole("button", { name: "You get if uncovered" }).click();
  assert.deepEqual(new Set(await column(2)), new Set(["-97"]));
  await card.getByLabel("Search targets").fill("SITE 299");
  await shows(page, "#targets [role=status]", /^11 targets$/);
  await card.getByRole("button", { name: "Target", exact: true }).click();
  await card.getByRole("button", { name: "Target", exact: false }).first().click();
  assert.deepEqual((await column(0)).slice(-3), ["site 2991", "site 2990", "site 299"]);

  await enter(page, "site 2995: You get if uncovered", "much");
  await card.getByLabel("Search targets").fill("site 7");
  await press(page, "Solve again");
  await field(page, "site 2995: You get if uncovered").and(page.locator(":focus")).fill("-500");
  assert.equal((await revise(test)).targets[2995].uncovered, -500);
  assert.equal((await texts(page, "#changes li")).length, 1);

  const plan = page.locator("#adjust");
  await plan.getByRole("button", { name: "Solved" }).dblclick();
  const shares = (await cells(page, "#adjust")).map((row) => parseFloat(row.at(-2)));
  const { result } = await test.api(`/${shownId(page)}`);
  assert.ok(Math.abs(shares[0] - 100 * Math.max(...result.strategy)) < 0.01);
});
