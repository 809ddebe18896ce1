// Getting a game into the form, and hearing what is wrong with it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { drop, pageTest, paste, pick, press, shows, solve, texts } from "./support.js";

const selection = (page) =>
  page
    .locator("#text")
    .evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));

pageTest("every example runs as it stands", async ({ page, api }) => {
  const names = await page
    .locator("#example option")
    .evaluateAll((all) => all.map((one) => one.value));
  assert.equal(names.length, 9);
  for (const name of names.filter(Boolean)) {
    await pick(page, name);
    await solve(page);
    await shows(page, ".verdict", /guarantees the (leader|defender) at least/);
  }
  // The last is the hard one, which would hold a worker.
  await api(`/${new URL(page.url()).hash.slice(1)}/cancel`, {});
});

pageTest("a dropped sheet in UTF-16 reaches the service unchanged", async ({ page }) => {
  const sheet = readFileSync("examples/targets.csv", "utf8").replace("main gate", "Südtor");
  await drop(page, "harbour.csv", Buffer.from(`\ufeff${sheet}`, "utf16le"));
  await page.getByPlaceholder("harbour.csv").waitFor();
  await press(page, "Solve");
  await page.locator("[name=resources][aria-invalid]:focus").fill("2");
  await solve(page);
  await shows(page, ".headline", "exactly −111/106");
  await shows(page, "#job-title", "harbour.csv");
  await shows(page, ".bars", "Südtor");
});

pageTest("a job first says what was read, and warns of it once", async ({ page }) => {
  await page.locator("#text").fill(",<b>in</b>,out\nhigh,3,6\nlow,2,5\n");
  await solve(page);
  await shows(page, "#reading", 'The leader is "player 0", who picks the row.');
  await shows(page, "#reading", '"<b>in</b>"');
  await shows(page, ".verdict", "guarantees");
  const notices = await texts(page, "#job .notice");
  assert.equal(notices.filter((text) => text.includes("zero-sum")).length, 1);
});

pageTest("an opened NumPy file is solved", async ({ page }) => {
  const buffer = execFileSync(process.env.FIRSTMOVER, [
    "export",
    "examples/supremum.json",
    "--to",
    "npy",
  ]);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, "Open a file…"),
  ]);
  await chooser.setFiles({ name: "game.npy", mimeType: "application/octet-stream", buffer });
  await page.getByPlaceholder("game.npy").waitFor();
  await solve(page);
  await shows(page, ".headline", "exactly 15/2");
});

pageTest("a file keeps its own labels and concept", async ({ page, api }) => {
  const game = JSON.parse(readFileSync("examples/supremum.json", "utf8"));
  const body = { game, options: { concept: "optimistic" }, labels: { site: "north" } };
  const buffer = Buffer.from(JSON.stringify(body));
  await page.setInputFiles("#file", { name: "job.json", mimeType: "application/json", buffer });
  await page.locator("[value=optimistic]:checked").waitFor();
  await solve(page);
  const [job] = (await api("")).jobs;
  assert.deepEqual([job.labels, job.options.concept], [body.labels, "optimistic"]);
});

pageTest("the leader, concept and limits reach the job", async ({ page, api }) => {
  await pick(page, "market-entry.nfg");
  assert.deepEqual(await texts(page, "#players option"), ["North", "South", "Incumbent"]);
  await page.getByLabel("Leader", { exact: true }).fill("South");
  await page.getByLabel("Optimistic").check();
  await page.getByLabel("Time limit").fill("90");
  await page.getByText("More limits").click();
  await page.getByLabel("Stop at gap").fill("1/3");
  await page.getByLabel("Node limit").fill("5000");
  await page.getByLabel("Keep a certificate").uncheck();
  await solve(page);
  const [{ game, options }] = (await api("")).jobs;
  const { concept, time_limit, gap, node_limit, certificate } = options;
  assert.deepEqual(
    [game.leader, concept, time_limit, gap, node_limit, certificate],
    [1, "optimistic", 90, "1/3", 5000, false],
  );
});

pageTest("an input error selects its place, and makes no job", async ({ page, api }) => {
  const faults = [
    ['{"title": "[\\"{,", "payoffs": [[[1, 2]],\n[[3, "two"]]]}', "/payoffs/1/0/1", '"two"'],
    ['{"game": {"payoffs": [[[1]], [[1]]], "a/b": [7]}}', "/game/a~1b", "[7]"],
    ['{\n"title": "🙂" oops}', "line 2, column 14", "oops"],
    ['NFG 1 R "t" { "a" "b" } { 1 1 }\n\n1 x2', "line 3", "x2"],
  ];
  for (const [text, place, selected] of faults) {
    await paste(page, text);
    await press(page, "Solve");
    await shows(page, "#input-error", place);
    assert.equal(await selection(page), selected);
    assert.deepEqual(await texts(page, "#input-error mark"), [selected]);
  }
  await pick(page, "supremum.json");
  await page.getByLabel("Time limit").fill("soon");
  await press(page, "Solve");
  await page.locator("[name=time_limit][aria-invalid]:focus").waitFor();
  assert.deepEqual((await api("")).jobs, []);
});

pageTest("pressing Solve again after a lost reply makes no second job", async ({ page, api }) => {
  await pick(page, "supremum.json");
  const loseReply = (route) => route.fetch().then(() => route.abort());
  await page.route(/concept=/, loseReply, { times: 1 });
  await press(page, "Solve");
  await shows(page, "#input-error", "cannot be reached");
  await solve(page);
  assert.equal((await api("")).jobs.length, 1);
});
