// What the page shows of a job, and what it can do with one.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  download,
  endlessGame,
  pageTest,
  paste,
  pick,
  press,
  shownId,
  shows,
  solve,
  texts,
  url,
} from "./support.js";

pageTest(
  "an unattained supremum is explained, with named bars and response",
  async ({ page, api }) => {
    await pick(page, "supremum.json");
    await solve(page);
    await shows(page, ".headline", "7.5exactly 15/2, not attained");
    const { result } = await api(`/${(await api("")).jobs[0].id}`);
    await shows(page, ".verdict", `guarantees the leader at least ${result.strategy_value},`);
    await shows(page, ".verdict", "as close to 7.5 as you like, but none reaches it");
    assert.deepEqual(await texts(page, ".bars .name"), ["first", "second"]);
    const [fill, track] = await Promise.all(
      [".fill", ".track"].map((part) => page.locator(part).first().boundingBox()),
    );
    assert.ok(Math.abs(fill.width / track.width - result.strategy[0]) < 0.01);
    assert.deepEqual(await texts(page, ".response :is(dt, dd)"), ["Row", "up", "Column", "right"]);

    assert.deepEqual(JSON.parse((await download(page, "Download result")).text), result);
    const proof = await download(page, "Download certificate");
    execFileSync(process.env.FIRSTMOVER, ["verify", "examples/supremum.json", proof.path]);
  },
);

pageTest("one click sets the optimistic answer beside it, with its risk", async ({ page, api }) => {
  await pick(page, "targets.csv");
  await solve(page);
  await press(page, "Compare with optimistic");
  await shows(page, ".outcome.optimistic .notice", "as little as −21.9463");
  await shows(page, ".outcome.pessimistic .headline", "the limit of what is possible");
  const [left, right] = await Promise.all(
    [0, 1].map((n) => page.locator(".bars").nth(n).boundingBox()),
  );
  assert.ok(left.y === right.y && left.x + left.width < right.x);

  await press(page, "Show pessimistic only");
  await press(page, "Compare with optimistic");
  await shows(page, ".outcome.optimistic", "the best possible");
  await page.reload();
  await shows(page, ".outcome.optimistic", "the best possible");
  assert.equal((await api("")).jobs.length, 2);
});

pageTest(
  "a hard job is charted live, outlasts an outage, and can be cancelled",
  async ({ page, api }) => {
    await page.goto(`${url}/#${(await api("", endlessGame())).id}`);
    await shows(page, ".verdict", /Still searching. This strategy guarantees .* worth more than/);
    await shows(page, ".bars", "plan");
    const chart = page.locator("#bounds-chart");
    await chart.locator("canvas").waitFor();
    const label = await chart.getAttribute("aria-label");
    await page.locator(`#bounds-chart:not([aria-label="${label}"]) canvas`).waitFor();

    await page.route("**/v1/**", (route) => route.abort());
    await shows(page, "#job-error", "cannot be reached");
    await page.unroute("**/v1/**");
    await page.locator("#job-error").waitFor({ state: "hidden" });

    await press(page, "Cancel");
    await shows(page, ".verdict", "The job was cancelled. This strategy guarantees");
    await shows(page, "#job-list .badge", "cancelled");
    const { result } = await api(`/${(await api("")).jobs[0].id}`);
    const [lower, upper] = (await texts(page, ".headline strong"))[0].split(" to ").map(Number);
    assert.ok(lower <= result.lower_bound && result.lower_bound < lower + 0.01);
    assert.ok(upper >= result.upper_bound && result.upper_bound > upper - 0.01);
  },
);

pageTest("a game without an equilibrium says so, and offers no draws", async ({ page }) => {
  await paste(
    page,
    '{"payoffs": [[[[1],[0]],[[0],[1]]], [[[0],[1]],[[1],[0]]], [[[0],[0]],[[0],[0]]]]}',
  );
  await solve(page);
  await shows(page, ".verdict", "No commitment leaves the followers a pure equilibrium");
  assert.equal(await page.locator("#draws").isVisible(), false);
});

pageTest("the patrols drawn are the service's, on screen and in the CSV", async ({ page, api }) => {
  await pick(page, "targets.csv");
  await solve(page);
  await page.getByLabel("How many").fill("5");
  await page.getByLabel("Seed").fill("3");
  await press(page, "Draw");
  await page.locator("#draws-list").waitFor();
  const { samples } = await api(`/${(await api("")).jobs[0].id}/samples`, { count: 5, seed: 3 });
  assert.deepEqual(
    await texts(page, "#draws-list li"),
    samples.map((names) => names.join("")),
  );
  const { text } = await download(page, "Download CSV");
  assert.equal(text, await api(`/${shownId(page)}/samples?format=csv`, { count: 5, seed: 3 }));
});

pageTest(
  "the list pages through jobs, opens one, and loses a deleted one",
  async ({ page, api }) => {
    for (let n = 1; n <= 10; n++)
      await api("?wait=60", { title: `game ${n}`, payoffs: [[[0]], [[n]]] });
    await shows(page, "#job-list", "game 10");
    await press(page, "Older");
    await page.getByRole("link", { name: "game 2" }).click();
    await shows(
      page,
      ".verdict",
      "at least 2, whichever pure equilibrium the followers play. No strategy guarantees more.",
    );
    page.once("dialog", (dialog) => dialog.accept());
    await press(page, "Delete");
    await page.getByRole("link", { name: "game 2" }).waitFor({ state: "detached" });
    assert.deepEqual(await texts(page, "#job-list .title"), ["game 1"]);
    await page.locator("#welcome").waitFor();
  },
);
