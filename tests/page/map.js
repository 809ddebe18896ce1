// The map, judged by what is painted and by pointing at it.

import assert from "node:assert/strict";
import { example, manyTargets, open, pageTest, press, shows, texts } from "./support.js";

/** The pixels of the map that have one of the style sheet's colours. */
const painted = (page, name) =>
  page.locator("#map-canvas").evaluate(async (canvas, name) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(`--${name}`).slice(1), 16);
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const view = new DataView(data.buffer);
    const found = [];
    for (let at = 0; at < data.length / 4; at++)
      if (view.getUint32(4 * at) === wanted * 256 + 255)
        found.push([at % width, Math.floor(at / width)]);
    return found;
  }, name);

const centre = (pixels) =>
  [0, 1].map((axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length);

/** What the map says of a point. */
async function pointAt(page, [x, y]) {
  await page.locator("#map-canvas").hover({ position: { x, y } });
  return page.locator("#map-tip").textContent();
}

/** Every place that lies under some of these pixels. */
const placesUnder = (page, pixels) =>
  page.locator("#map-canvas").evaluate((canvas, pixels) => {
    const { x, y } = canvas.getBoundingClientRect();
    const names = pixels.map(([across, down]) => {
      const at = { clientX: x + across, clientY: y + down };
      canvas.dispatchEvent(new PointerEvent("pointermove", at));
      return document.querySelector("#map-tip").textContent.split(":")[0];
    });
    return [...new Set(names.filter(Boolean))].sort();
  }, pixels);

pageTest("the map rings the target at risk, and zooms", async (test) => {
  const { page } = test;
  const { result } = await open(test, await example("reserve.json"));
  await shows(
    page,
    "#map-note",
    /^Placed by road lengths.*: (camp, crossroads|crossroads, camp)\.$/,
  );
  const [{ names, actions }] = result.prospects;
  const percent = Number((100 * result.strategy[actions[0]]).toFixed(2));
  const expected = `${names[0]}: covered ${percent}% of the time, at risk from poacher`;
  const before = centre(await painted(page, "bad"));
  assert.equal(await pointAt(page, before), expected);
  await press(page, "Zoom in");
  const after = centre(await painted(page, "bad"));
  assert.ok(after[1] < before[1] - 20);
  assert.equal(await pointAt(page, after), expected);
  await press(page, "Fit the whole map");
  assert.deepEqual(centre(await painted(page, "bad")), before);
});

pageTest("a drawn day's routes run through their places", async (test) => {
  const { page, api } = test;
  const game = await example("reserve.json");
  game.resources = [{ ...game.resources[0], count: 1 }];
  game.targets.length = game.attackers[0].covered.length = game.attackers[0].uncovered.length = 4;
  const { id } = await open(test, game);
  await page.locator("#map").waitFor();
  assert.deepEqual(await painted(page, "unit-0"), []);
  await page.getByLabel("Seed").fill("2");
  await press(page, "Draw");
  await shows(page, "#map-units", "ranger 1");
  const { assignments } = await api(`/${id}/samples`, { count: 7, seed: 2 });
  assert.ok(new Set(assignments.map(([unit]) => unit?.schedule)).size > 1);
  for (const [day, [unit]] of assignments.entries()) {
    await page.getByLabel("Patrols of").selectOption(`day ${day + 1}`);
    const reached = await placesUnder(page, await painted(page, "unit-0"));
    assert.deepEqual(reached, [...new Set(unit?.path)].sort());
  }
});

pageTest("north is up, and more coverage is darker", async (test) => {
  const { page } = test;
  const targets = [
    { name: "north-east", min_coverage: 1, position: [11, 60.5] },
    { name: "south-west", max_coverage: 0, position: [10, 60] },
    { name: "nowhere" },
  ].map((target) => ({ ...target, covered: 0, uncovered: -1 }));
  await open(test, {
    resources: 1,
    targets,
    attackers: [{ covered: [0, 0, 0], uncovered: [1, 2, 1] }],
  });
  await shows(page, "#map-note", "Not shown, for lack of a position: 1 target.");
  const [full, ring] = [
    centre(await painted(page, "pessimistic")),
    centre(await painted(page, "bad")),
  ];
  assert.match(await pointAt(page, ring), /^south-west: covered 0%/);
  // At this latitude a degree east is half a degree north.
  const slope = (ring[1] - full[1]) / (full[0] - ring[0]);
  assert.ok(full[0] > ring[0] && Math.abs(slope - 1) < 0.05, `${slope}`);
});

pageTest("one position, thousands, or none do not break the page", async (test) => {
  const { page } = test;
  const lone = await example("reserve.json");
  for (const target of lone.targets.slice(1)) delete target.position;
  lone.edges.push({ from: "camp", to: "camp", length: 0 }, { from: "far", to: "off", length: 1 });
  await open(test, lone);
  await shows(page, "#map-note", "Not shown, for lack of a position: 3 targets.");
  await press(page, "Draw");
  await page.locator("#map-day").waitFor();
  assert.match(await pointAt(page, centre(await painted(page, "bad"))), /at risk from poacher/);

  await open(test, manyTargets(3000));
  await press(page, "Draw");
  await shows(page, "#map-units", "covered that day");
  for (const note of ["#map-note", "#adjust-note"])
    await shows(page, note, "More targets are at risk than are marked");
  const day = await texts(page, "#draws-list li:first-child span");
  const marked = await placesUnder(
    page,
    (await painted(page, "unit-0")).filter((_, at) => at % 5 === 0),
  );
  assert.ok(day.filter((name) => marked.includes(name)).length > day.length / 2);

  await open(test, await example("wildlife.json"));
  await page.locator("#adjust").waitFor();
  assert.equal(await page.locator("#map").isVisible(), false);
  assert.ok(!(await texts(page, "#job-nav button:visible")).includes("Map"));
});
