// The plot for a leader with two actions.

import assert from "node:assert/strict";
import { pageTest, pick, press, random, shows, solve, table, texts } from "./support.js";

pageTest("the paper's first figure has its open and closed ends", async ({ page }) => {
  await pick(page, "supremum.json");
  await solve(page);
  await page.locator("#utility canvas").waitFor();
  assert.deepEqual(await texts(page, "#utility-pieces li"), [
    "pessimistic, 0 ≤ p < 1/2: from 5 to 15/2",
    "pessimistic, 1/2 ≤ p ≤ 1: 1",
  ]);
  const centres = await page.locator("#utility-chart").evaluate(async (chart) => {
    await new Promise(requestAnimationFrame);
    const canvas = chart.querySelector("canvas");
    const [whole, area] = [canvas, chart.querySelector(".u-over")].map((part) =>
      part.getBoundingClientRect(),
    );
    // The values 7.5 and 1 lie a tenth of the height from the top and the bottom.
    return [0.1, 0.9].map((down) => {
      const [x, y] = [area.x - whole.x + area.width / 2, area.y - whole.y + area.height * down];
      return canvas.getContext("2d").getImageData(x, y, 1, 1).data.join();
    });
  });
  assert.deepEqual(centres, ["255,255,255,255", "31,95,191,255"]);
  await press(page, "Compare with optimistic");
  await shows(page, "#utility-legend", "optimistic");
  assert.equal((await texts(page, "#utility-pieces li"))[2], "optimistic, 0 ≤ p ≤ 1: from 5 to 10");
});

/** A game full of ties, with the leader anywhere, and at times a constraint or a tolerance. */
function tiedGame(below) {
  const shape = Array.from({ length: 2 + below(2) }, () => 2 + below(2));
  const leader = below(shape.length);
  shape[leader] = 2;
  const payoffs = table([shape.length, ...shape], () => [0, 0.1, 0.2, 0.3, "-1/3", 1e-7][below(6)]);
  const constraints = below(3) ? [] : [{ coefficients: [2, -1], min: "-1/2", max: below(3) }];
  return { game: { payoffs, leader, constraints }, tolerance: below(3) ? 0 : 0.1 };
}

/** Runs in the page: the plot's supremum, and its height at its ends, between them and on a grid. */
async function readPlot({ game, concept, tolerance }) {
  const { pieces } = await import("/page/js/job/pieces.js");
  const { Fraction } = await import("/page/js/common/fraction.js");
  const found = pieces(game, concept, tolerance);
  const heights = (p) =>
    found.flatMap(({ from, to }) => {
      const end = [from, to].find((end) => !end.p.compare(p));
      if (end) return end.closed ? [`${end.value}`] : [];
      if (p.compare(from.p) < 0 || p.compare(to.p) > 0) return [];
      const along = p.minus(from.p).over(to.p.minus(from.p));
      return [`${from.value.plus(to.value.minus(from.value).times(along))}`];
    });
  const middles = found.map(({ from, to }) => ({
    p: from.p.plus(to.p).over(Fraction.of(2)),
    value: from.value.plus(to.value).over(Fraction.of(2)),
    closed: true,
  }));
  const marks = [...found.flatMap(({ from, to }) => [from, to]), ...middles];
  const [top] = marks.sort((a, b) => b.value.compare(a.value) || b.closed - a.closed);
  const places = new Set([...marks.map(({ p }) => `${p}`), "0", "1/3", "1/2", "2/3", "1"]);
  return {
    supremum: top ? [`${top.value}`, top.closed] : [null, null],
    probes: [...places].map(Fraction.of).map((p) => ({
      strategy: [`${Fraction.of(1).minus(p)}`, `${p}`],
      heights: [...new Set(heights(p))],
    })),
    hasOpenEnd: marks.some(({ closed }) => !closed),
    hasLonePoint: found.some(({ from, to }) => !from.p.compare(to.p)),
  };
}

pageTest("the pieces agree exactly with the solver and with evaluate", async ({ page, api }) => {
  const below = random(7);
  const plots = [];
  for (let round = 0; round < 60; round++) {
    const { game: given, tolerance } = tiedGame(below);
    const concept = round % 3 ? "pessimistic" : "optimistic";
    const options = { concept, follower_tolerance: tolerance };
    const { id, result } = await api("?wait=60", { game: given, options });
    const plot = await page.evaluate(readPlot, {
      game: await api(`/${id}/game`),
      concept,
      tolerance,
    });
    const context = JSON.stringify({ given, options });
    assert.deepEqual(plot.supremum, [result.exact.value, result.attained], context);
    const check = async ({ strategy, heights }) => {
      const { worst, best, violated_constraints } = await api(`/${id}/evaluate`, { strategy });
      const picked = concept === "pessimistic" ? worst : best;
      const expected = picked && !violated_constraints.length ? [picked.exact_value] : [];
      assert.deepEqual(heights, expected, `${strategy} in ${context}`);
    };
    await Promise.all(plot.probes.map(check));
    plots.push(plot);
  }
  assert.ok(plots.filter((plot) => plot.hasOpenEnd).length >= 20);
  assert.ok(plots.filter((plot) => plot.hasLonePoint).length >= 5);
  assert.ok(plots.some((plot) => plot.supremum[1] === false));
});
