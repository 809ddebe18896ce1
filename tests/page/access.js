// Keys, keyboards, small screens and unusual names.

import assert from "node:assert/strict";
import {
  download,
  enter,
  example,
  field,
  open,
  pressForJob,
  pageTest,
  paste,
  press,
  shows,
  solve,
  texts,
  url,
} from "./support.js";

async function tabTo(page, selector) {
  await page.locator(selector).first().waitFor();
  for (let presses = 0; presses < 200; presses++) {
    if (await page.locator(`${selector}:focus-visible`).count()) return;
    await page.keyboard.press("Tab");
  }
  assert.fail(`Tab never reaches ${selector}`);
}

pageTest(
  "a wrong key is reported, and a right one solves, compares and draws by keyboard alone",
  async ({ page, key }) => {
    const enterKey = async (secret) => {
      await page.locator("#key:focus").waitFor();
      await page.keyboard.type(`${secret}\n`);
    };
    await enterKey("wrong");
    await shows(page, "#key-note", "does not know this key");
    await enterKey(key);
    await shows(page, "#jobs-note", "No jobs yet.");
    for (const [control, outcome] of [
      ["#solve", "#job-title:focus"],
      ["#compare", ".outcome.optimistic"],
      ["#draws-count", "#draws-list li"],
      ["#job-list a", "#compare:text('Compare')"],
    ]) {
      await tabTo(page, control);
      await page.keyboard.press("Enter");
      await page.locator(outcome).first().waitFor();
    }
    assert.ok(!page.url().includes(key));
  },
  { signedIn: false },
);

pageTest(
  "names stay text, and long ones fit a narrow screen",
  async ({ page }) => {
    const name = `=<img src=x onerror="alert(1)">${"W".repeat(80)}`;
    const players = ["a", "b"].map((end) => ({ name: name + end, actions: [name, `${name}2`] }));
    const payoffs = "[[[1, 1], [0, 0]], [[1, 0], [1, 0]]]";
    await paste(page, { title: name, players, payoffs: JSON.parse(payoffs) });
    await solve(page);
    await press(page, "Compare with optimistic");
    await shows(page, ".outcome.optimistic .response", name);
    await press(page, "Draw");
    await page.locator("#draws-list").waitFor();
    await page.locator("#utility canvas").waitFor();
    for (const part of [
      "#job-title",
      ".bars .name",
      ".response dd",
      "#draws-list span",
      "#job-list .title",
    ]) {
      assert.equal((await texts(page, part))[0], name);
    }
    assert.equal(await page.locator("main img").count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    const { text } = await download(page, "Download CSV");
    assert.equal(text.split("\n")[1], `1,"'${name.replaceAll('"', '""')}"`);
  },
  { viewport: { width: 320, height: 640 }, colorScheme: "dark" },
);

pageTest("the browser is told to load nothing from elsewhere", async ({ page }) => {
  const policy = (await page.goto(url)).headers()["content-security-policy"];
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /unsafe|\*|:/);
});

pageTest(
  "the planner's tools keep names as text, and fit a phone",
  async (test) => {
    const { page } = test;
    const name = `<img src=x onerror="alert(1)">${"W".repeat(80)}`;
    const text = JSON.stringify(await example("reserve.json"));
    const named = (old) => JSON.stringify(name + old.slice(1, 2));
    await open(test, JSON.parse(text.replace(/"(salt lick|ranger|poacher|camp)"/g, named)));
    await enter(page, `${name}s: You get if covered`, "2");
    await pressForJob(page, "Solve again");
    await shows(page, "#changes li", name);
    await page.getByLabel("How many").fill("50");
    await page.getByLabel("Seed").fill("1");
    await press(page, "Draw");
    await page.locator("#map-day").waitFor();
    const rangerDay = (await texts(page, "#draws-list li")).findIndex((day) => day.includes(name));
    await page.locator("#map-day").selectOption(`day ${rangerDay + 1}`);
    await press(page, "Plot the curve");
    await field(page, "waterhole: your percentage").fill("50");
    for (const part of [
      "#map-units",
      "#map-note",
      "#adjust-worth",
      "#curve-summary",
      "#targets th",
    ])
      await shows(page, part, name);
    assert.equal(await page.locator("main img").count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  },
  { viewport: { width: 320, height: 640 }, hasTouch: true },
);
