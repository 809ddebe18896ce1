// A browser, and a fresh page and owner for each test.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

export const url = process.env.FIRSTMOVER_URL;

const PATIENCE_MILLISECONDS = 60_000;

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

let owners = 0;

/**
 * Runs a test on the page, with an API key entered unless `signedIn` is false. It also fails on any
 * uncaught error, any breach of the page's policy, and any request to another site.
 */
export function pageTest(claim, body, { signedIn = true, skip = false, ...settings } = {}) {
  test(claim, { skip }, async (t) => {
    const key = `secret-${++owners}`;
    const context = await browser.newContext(settings);
    t.after(() => context.close());
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const faults = [];
    const foreign = (address) => /^https?:/.test(address.protocol) && address.origin !== url;
    await context.route(foreign, (route) => {
      faults.push(route.request().url());
      return route.abort();
    });
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => {
      if (/Content.Security.Policy|Trusted/.test(message.text())) faults.push(message.text());
    });
    await page.goto(url);
    if (signedIn) {
      await page.getByText("This service needs a key.").waitFor();
      await page.getByLabel("Secret").fill(key);
      await page.keyboard.press("Enter");
      await page.getByText("No jobs yet.").waitFor();
    }
    const api = async (path, body) => {
      const reply = await fetch(`${url}/v1/jobs${path}`, {
        method: body ? "POST" : "GET",
        headers: { Authorization: `Bearer ${key}` },
        body: JSON.stringify(body),
      });
      return reply.json();
    };
    await body({ page, api, key });
    assert.deepEqual(faults, []);
  });
}

/** Waits until the element contains the text. */
export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

export const texts = (page, selector) => page.locator(selector).allTextContents();

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Presses Solve, and waits for the new job to be on the screen. */
export async function solve(page) {
  const before = page.url();
  await press(page, "Solve");
  await page.waitForURL((address) => address.href !== before);
  await page.locator(`#job-list [aria-current=true][href="${new URL(page.url()).hash}"]`).waitFor();
  await page.locator(".outcome").waitFor();
}

export async function paste(page, game) {
  await page.locator("#text").fill(typeof game === "string" ? game : JSON.stringify(game));
}

/** Picks an example, and waits for it to fill the form. */
export async function pick(page, name) {
  await paste(page, "");
  await page.getByLabel("Example").selectOption(name);
  await page.locator("#text").evaluate(async (area) => {
    while (!area.value) await new Promise(requestAnimationFrame);
  });
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  const path = await file.path();
  return { path, text: await readFile(path, "utf8") };
}

/** Seeded whole numbers from 0 to below a limit. */
export function random(seed) {
  return (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
}

/** Nested lists of a shape, filled by `entry`. */
export const table = ([length, ...rest], entry) =>
  Array.from({ length }, () => (rest.length ? table(rest, entry) : entry()));

/** Followers who share their payoffs: far too hard to finish at this size. */
export function endlessGame() {
  const below = random(1);
  const [shared, leader] = table([2, 26, 26, 26], () => below(1000));
  const actions = shared.map((_, index) => `plan ${index}`);
  return { players: [{}, {}, { actions }], payoffs: [shared, shared, leader] };
}
