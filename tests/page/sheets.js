// Sheets whose headings need a mapping, workbooks, and the coverage as CSV.

import assert from "node:assert/strict";
import { download, pageTest, paste, press, shows, solve } from "./support.js";

pageTest("unclear headings open the field that settles them", async ({ page }) => {
  await paste(page, "Ort,Wert\ngate,3\nyard,1");
  await page.getByLabel("Resources", { exact: true }).fill("1");
  await press(page, "Solve");
  await shows(page, "#input-error", '"Ort", "Wert"');
  await page.getByLabel("Columns", { exact: true }).fill("Wert=value");
  await solve(page);
  const { text } = await download(page, "Download coverage as CSV");
  assert.equal(text, '"target","coverage"\n"gate",0.75\n"yard",0.25\n');
});

pageTest("a workbook's sheet is chosen by name", async ({ page, api }) => {
  await page.setInputFiles("#file", "examples/template.xlsx");
  await page.locator("#targets").waitFor();
  await page.getByText("Sheet and columns").click();
  await page.getByLabel("Sheet", { exact: true }).fill("plan");
  await press(page, "Solve");
  await page.locator("[name=sheet][aria-invalid]:focus").fill("targets");
  await solve(page);
  assert.equal((await api("")).jobs[0].game.targets, 6);
});
