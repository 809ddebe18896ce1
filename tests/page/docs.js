// The browser of the OpenAPI document.

import assert from "node:assert/strict";
import { pageTest, press, shows } from "./support.js";

pageTest(
  "/docs works offline, and each example of a submission is solved",
  async ({ page, api, key }) => {
    await page.getByRole("link", { name: "API docs" }).click();
    await page.locator("button.authorize").click();
    await page.locator(".auth-container input").fill(key);
    await page.locator(".auth-container button.authorize").click();
    await press(page, "Close");

    const operation = page.locator(".opblock-post", { hasText: "Submit a game" });
    await operation.locator(".opblock-summary-control").click();
    const execute = async () => {
      const [reply] = await Promise.all([
        page.waitForResponse((reply) => reply.request().method() === "POST"),
        operation.getByRole("button", { name: "Execute" }).click(),
      ]);
      assert.ok(reply.ok(), await reply.text());
      const { id } = await reply.json();
      await shows(page, ".live-responses-table", id);
      const { result, game } = await api(`/${id}?wait=60`);
      assert.equal(result.termination, "optimal");
      return game;
    };
    assert.equal((await execute()).players, 3);
    await operation
      .locator(".opblock-section-request-body .examples-select select")
      .selectOption("security");
    await shows(page, "textarea.body-param__text", "warehouse");
    assert.equal((await execute()).type, "security");
    await operation.getByLabel("Request content type").selectOption("text/plain");
    await shows(page, "textarea.body-param__text", "NFG");
    assert.equal((await execute()).title, "Inspection");
  },
);
