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
      return reply.headers.get("content-type").includes("json") ? reply.json() : reply.text();
    };
    await body({ page, api, key });
    assert.deepEqual(faults, []);
  });
}

/** Waits until the element contains the text. */
export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

/** The main job on the screen. */
export const shownId = (page) => new URL(page.url()).hash.slice(1, 37);

export const texts = (page, selector) => page.locator(selector).allTextContents();

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Presses Solve, and waits for the new job to be on the screen. */
export const solve = (page) => pressForJob(page, "Solve");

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
  return { path, name: file.suggestedFilename(), text: await readFile(path, "utf8") };
}

export const field = (page, label) => page.getByLabel(label, { exact: true });

/** Types into a field, and leaves it. */
export async function enter(page, label, text) {
  await field(page, label).fill(text);
  await field(page, label).blur();
}

/** Presses a button that makes a job, and waits for that job to be on the screen. */
export async function pressForJob(page, name) {
  const before = shownId(page);
  await press(page, name);
  await page.waitForURL(({ hash }) => hash.length > 36 && hash.slice(1, 37) !== before);
  await page.locator(`#job-list [aria-current=true][href^="#${shownId(page)}"]`).waitFor();
  await page.locator(".outcome").first().waitFor();
}

/** Solves a game through the API, and shows it. */
export async function open({ page, api }, game, query = "") {
  const job = await api(`?wait=60${query}`, game);
  assert.ok(job.id, job.detail);
  await page.goto(`${url}/#${job.id}`);
  await page.locator(`#job-list [aria-current=true][href^="#${job.id}"]`).waitFor();
  await page.locator(".outcome").waitFor();
  return job;
}

export const example = async (name) => JSON.parse(await readFile(`examples/${name}`, "utf8"));

/** The text or the value in each cell of a table's body. */
export const cells = (page, selector) =>
  page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) =>
      rows.map((row) =>
        [...row.cells].map((cell) => cell.querySelector("input")?.value ?? cell.textContent),
      ),
    );

/** Drops a file on the page. */
export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

/** One attacker, and targets on a grid that are worth more and more. */
export function manyTargets(count) {
  const targets = Array.from({ length: count }, (_, at) => ({
    name: `site ${at}`,
    covered: 0,
    uncovered: -1 - (at % 97),
    position: [at % 60, Math.floor(at / 60)],
  }));
  const attacker = {
    covered: targets.map(() => 0),
    uncovered: targets.map((one) => -one.uncovered),
  };
  return { resources: 40, targets, attackers: [attacker] };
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
