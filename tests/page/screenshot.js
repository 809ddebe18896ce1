// The README's picture, made only when SCREENSHOT names a file.

import { pageTest, pick, press, shows, solve } from "./support.js";

const path = process.env.SCREENSHOT;

pageTest(
  "the picture shows a plan, its map and a roster",
  async ({ page }) => {
    for (const name of ["wildlife.json", "estimates.csv", "targets.csv", "reserve.json"]) {
      await pick(page, name);
      await solve(page);
      await shows(page, ".outcome .badge", "optimal");
    }
    await shows(page, "#job-list li:first-child", "optimal");
    await page.getByLabel("Seed").fill("4");
    await press(page, "Draw");
    await page.locator("#map-day").waitFor();
    await page.getByLabel("Seed").fill("");
    await page.getByLabel("Seed").blur();
    await page.mouse.move(0, 0);
    const { y, height } = await page.locator("#map").boundingBox();
    await page.screenshot({ path, clip: { x: 0, y: 0, width: 1360, height: y + height + 12 } });
  },
  { skip: !path, viewport: { width: 1360, height: 1500 }, deviceScaleFactor: 1.5 },
);
