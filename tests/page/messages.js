// Messages in the page's own words.

import assert from "node:assert/strict";
import { example, field, open, pageTest, paste, pick, press, shows, texts } from "./support.js";

async function refusal(page) {
  await press(page, "Solve");
  await page.locator("#input-error").waitFor();
  return (await texts(page, "#input-error"))[0];
}

pageTest("refusals name the page's fields, and leave the user's words alone", async ({ page }) => {
  await paste(page, "target,value\ngate,3\nyard,1");
  assert.match(await refusal(page), /give it in the file or under “Resources”$/);
  await field(page, "Resources").fill("1");
  await paste(page, "Ort,with --sheet or ?sheet=,Wert\ngate,2,3\nyard,5,1");
  const unclear = await refusal(page);
  assert.match(unclear, /"with --sheet or \?sheet=".*Say which is which under “Columns”, as in/);

  await pick(page, "targets.csv");
  await page.getByText("More limits").click();
  for (const [label, text] of [
    ["Time limit", "soon"],
    ["Time limit", "1e12"],
    ["Resources", "1.5"],
    ["Node limit", "0"],
    ["Node limit", "1.5"],
    ["Follower tolerance", "-1"],
    ["Stop at gap", "-1"],
    ["Threads", "999"],
  ]) {
    const before = await field(page, label).inputValue();
    await field(page, label).fill(text);
    const message = await refusal(page);
    assert.ok(message.startsWith(`“${label}” `) && !/_|--|\(at /.test(message), message);
    await field(page, label).and(page.locator(":focus[aria-invalid]")).fill(before);
  }
});

pageTest("a planner never meets the word equilibrium", async (test) => {
  const { page } = test;
  const visible = () => page.locator("#view").innerText();
  assert.doesNotMatch(await visible(), /equilibri/i);
  for (const name of ["reserve.json", "wildlife.json"]) {
    await open(test, await example(name));
    await press(page, "Compare with optimistic");
    await shows(page, ".outcome.optimistic .verdict", "earns the defender");
    await page.locator("#adjust").waitFor();
    assert.doesNotMatch(await visible(), /equilibri|supremum|attained/i);
  }
});
