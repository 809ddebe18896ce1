// The browser of the OpenAPI document.

import assert from "node:assert/strict";
import { pageTest, press, shows } from "./support.js";

async function open(page, summary) {
  const operation = page.locator(".opblock-post", { hasText: summary });
  await operation.locator(".opblock-summary-control").click();
  return operation;
}

async function execute(page, operation) {
  const [reply] = await Promise.all([
    page.waitForResponse((reply) => reply.request().method() === "POST"),
    operation.locator("button.execute").click(),
  ]);
  assert.ok(reply.ok(), await reply.text());
  return reply.json();
}

pageTest("/docs works offline, and so does each example of a body", async ({ page, api, key }) => {
  await page.getByRole("link", { name: "API docs" }).click();
  await page.locator("button.authorize").click();
  await page.locator(".auth-container input").fill(key);
  await page.locator(".auth-container button.authorize").click();
  await press(page, "Close");

  const submission = await open(page, "Submit a game");
  const submit = async (excerpt) => {
    await shows(page, "textarea.body-param__text", excerpt);
    const { id } = await execute(page, submission);
    await shows(page, ".live-responses-table", id);
    assert.equal((await api(`/${id}?wait=60`)).result.termination, "optimal");
    return id;
  };
  const id = await submit("carriers");
  const examples = submission.locator(".opblock-section-request-body .examples-select select");
  for (const [example, excerpt] of [
    ["security", "warehouse"],
    ["security with intervals", "3.5"],
    ["types in tables", "careless"],
  ]) {
    await examples.selectOption(example);
    await submit(excerpt);
  }
  await open(page, "Submit a game");

  const onJob = async (summary) => {
    const operation = await open(page, summary);
    await operation.locator("[data-param-name=id] input").fill(id);
    await operation.locator("[data-param-name=id] input").blur();
    return execute(page, operation);
  };
  assert.deepEqual((await onJob("Evaluate a strategy")).strategy, [0.6, 0.4]);
  assert.equal((await onJob("Draw from the strategy")).samples.length, 7);
});
