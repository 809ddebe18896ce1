// What the charts share: uPlot in the page's colours, as wide as its card.

import { make } from "./dom.js";
import { number } from "./format.js";

const HEIGHT = 250;
const WHOLE_STEPS = [1, 10, 100, 1000, 10_000].flatMap((ten) => [ten, 2 * ten, 5 * ten]);
const FONT = "12px Inter, system-ui, sans-serif";

/** @param {string} name A colour of the style sheet. */
export const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @type {(mark: string, text: string) => HTMLElement} */
export const legendEntry = (mark, text) => make("span", "", make("i", mark), text);

/** @type {(label?: string) => uPlot.Axis} */
const axis = (label) => ({
  label,
  labelSize: 20,
  labelFont: FONT,
  font: FONT,
  stroke: () => colour("muted"),
  grid: { stroke: () => colour("line"), width: 1 },
  ticks: { show: false },
  values: (_, ticks) => ticks.map((tick) => number(tick)),
});

export class Chart {
  #plot = /** @type {uPlot | null} */ (null);
  #holder;

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.#holder = holder;
    const fit = () =>
      holder.clientWidth && this.#plot?.setSize({ width: holder.clientWidth, height: HEIGHT });
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(holder);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
      this.#plot?.redraw(),
    );
  }

  /**
   * @param {string} across The label of the horizontal axis.
   * @param {Omit<uPlot.Options, "width" | "height">} options
   * @param {uPlot.AlignedData} data
   * @param {{whole?: boolean}} [ticks] Whether the horizontal ones must be whole numbers.
   */
  draw(across, options, data, { whole = false } = {}) {
    /** @type {uPlot.Axis.Size} */
    const widest = (_, labels) =>
      16 + 7.5 * Math.max(2, ...(labels ?? []).map(({ length }) => length));
    /** @type {uPlot.Options} */
    const all = {
      width: this.#holder.clientWidth,
      height: HEIGHT,
      padding: [10, 14, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      axes: [
        {
          ...axis(across),
          size: 26,
          gap: 8,
          space: 60,
          ...(whole && { space: 30, incrs: WHOLE_STEPS }),
        },
        { ...axis(), size: widest, gap: 9 },
      ],
      ...options,
    };
    this.#plot?.destroy();
    this.#plot = new uPlot(all, data, this.#holder);
  }
}
