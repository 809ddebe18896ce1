// The README's picture, made only when SCREENSHOT names a file.

import { pageTest, pick, press, shows, solve } from "./support.js";

const path = process.env.SCREENSHOT;

pageTest(
  "the picture shows both concepts, the plot and draws",
  async ({ page }) => {
    for (const name of ["wildlife.json", "targets.csv", "market-entry.nfg", "supremum.json"]) {
      await pick(page, name);
      await solve(page);
      await shows(page, ".outcome .badge", "optimal");
    }
    await press(page, "Compare with optimistic");
    await shows(page, ".outcome.optimistic .notice", "as little as 1.");
    await shows(page, "#job-list li", /optimistic.*optimal/);
    await press(page, "Draw");
    await page.locator("#draws-list").waitFor();
    await page.mouse.move(0, 0);
    await page.screenshot({ path, fullPage: true });
  },
  { skip: !path, viewport: { width: 1360, height: 900 }, deviceScaleFactor: 1.5 },
);
