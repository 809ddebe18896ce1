// The list of jobs, and the names of downloads.

import assert from "node:assert/strict";
import {
  download,
  endlessGame,
  example,
  field,
  open,
  pageTest,
  pick,
  press,
  shownId,
  shows,
  solve,
  texts,
} from "./support.js";

pageTest("the list shows resources, labels and a stopped job's bounds", async ({ page, api }) => {
  await pick(page, "targets.csv");
  await page.getByText("More limits").click();
  await field(page, "Labels").fill("site=<b>north, urgent");
  await solve(page);
  await shows(page, "#job-list .facts", "2 resources · pessimistic −1.04717");
  assert.deepEqual(await texts(page, "#job-list .tag"), ["site: <b>north", "urgent"]);

  const body = { game: endlessGame(), options: { node_limit: 50 }, labels: ["trial"] };
  const { result } = await api("?wait=60", body);
  await shows(page, "#job-list li", /node limit.*trial/);
  const [facts] = await texts(page, "#job-list .facts");
  const [lower, upper] = /^pessimistic (.*) to (.*)$/.exec(facts).slice(1).map(Number);
  assert.ok(lower <= result.lower_bound && result.lower_bound < lower + 0.01);
  assert.ok(upper >= result.upper_bound && result.upper_bound > upper - 0.01);
});

pageTest("downloads are named after the plan, and are the API's", async (test) => {
  const { page, api } = test;
  await open(test, { ...(await example("reserve.json")), title: "../Río: <reserve>" });
  await press(page, "Draw");
  await page.locator("#draws-list").waitFor();
  const files = [];
  for (const button of ["coverage as CSV", "CSV", "result", "game"])
    files.push(await download(page, `Download ${button}`));
  assert.deepEqual(
    files.map(({ name }) => name),
    ["coverage.csv", "roster.csv", "result.json", "game.json"].map(
      (end) => `río-reserve-3-units-${end}`,
    ),
  );
  assert.equal(files[0].text, await api(`/${shownId(page)}/coverage`));
  assert.deepEqual(JSON.parse(files[3].text), await api(`/${shownId(page)}/game`));
});
