// Moving about on the map, and pointing at its places.

/** @import { Place } from "./layout.js" */
/** @import { Projection, Scene } from "./paint.js" */

import { find, setNote } from "../common/dom.js";
import { paint } from "./paint.js";

const MARGIN = 42;
const MAX_ZOOM = 500;
const REACH = 16;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

const canvas = find("#map-canvas", HTMLCanvasElement);
const tip = find("#map-tip", HTMLElement);

/**
 * Shows a scene until `signal` aborts, and gives a function that paints it again.
 * @param {Scene} scene
 * @param {(place: Place) => string} describe
 * @param {AbortSignal} signal
 */
export function openViewport(scene, describe, signal) {
  const [west = 0, east = 0] = d3.extent(scene.places, ({ x }) => x);
  const [north = 0, south = 0] = d3.extent(scene.places, ({ y }) => y);
  /** @returns {Projection} */
  const projection = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const scale = Math.min(
      (width - 2 * MARGIN) / (east - west || 1),
      (height - 2 * MARGIN) / (south - north || 1),
    );
    const view = d3.zoomTransform(canvas);
    return ({ x, y }) =>
      view.apply([
        width / 2 + (x - (west + east) / 2) * scale,
        height / 2 + (y - (north + south) / 2) * scale,
      ]);
  };
  let frame = 0;
  const repaint = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => signal.aborted || paint(canvas, scene, projection()));
  };

  const isZoomed = () => d3.zoomTransform(canvas).k > 1;
  const zoom = /** @type {d3.ZoomBehavior<HTMLCanvasElement, unknown>} */ (d3.zoom())
    .scaleExtent([1, MAX_ZOOM])
    // The wheel alone, and one finger on the whole map, scroll the page.
    .filter((event) =>
      event.type === "wheel"
        ? event.ctrlKey || event.metaKey
        : event.type === "touchstart"
          ? event.touches.length > 1 || isZoomed()
          : !event.button,
    )
    .on("zoom", () => {
      setNote(tip, "");
      repaint();
    });
  const selection = d3.select(canvas).call(zoom).call(zoom.transform, d3.zoomIdentity);
  for (const [id, move] of Object.entries({
    in: () => zoom.scaleBy(selection, 2),
    out: () => zoom.scaleBy(selection, 1 / 2),
    fit: () => zoom.transform(selection, d3.zoomIdentity),
  }))
    find(`#map-${id}`, HTMLElement).addEventListener("click", move, { signal });
  /** @param {KeyboardEvent} event */
  const pan = (event) => {
    if (!(event.key in ARROWS) || !isZoomed()) return;
    event.preventDefault();
    const [[x, y], { k }] = [ARROWS[event.key], d3.zoomTransform(canvas)];
    zoom.translateBy(selection, x / k, y / k);
  };
  canvas.addEventListener("keydown", pan, { signal });

  /** @param {PointerEvent} event */
  const point = ({ offsetX, offsetY }) => {
    const at = projection();
    /** @param {Place} place */
    const distance = (place) => {
      const [x, y] = at(place);
      return Math.hypot(x - offsetX, y - offsetY);
    };
    const nearest = d3.least(scene.places, distance);
    setNote(tip, nearest && distance(nearest) < REACH ? describe(nearest) : "");
  };
  canvas.addEventListener("pointermove", point, { signal });
  canvas.addEventListener("pointerdown", point, { signal });

  const resizing = new ResizeObserver(repaint);
  resizing.observe(canvas);
  signal.addEventListener("abort", () => resizing.disconnect());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint, { signal });
  return repaint;
}
