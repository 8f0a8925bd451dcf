// Drawing figures, and the cursors. A cursor is a line laid over its plot, so that moving it redraws nothing.
import { all, byId } from "./dom.js";
import { lineAt, onPlot, react } from "./vendor.js";

/** @type {Map<string, Figure>} */
const figures = new Map();
/** @type {Record<string, number>} */
const places = {};

/** @type {(changes: Record<string, number>) => void} */
let clicked = () => {};

/** @param {typeof clicked} handle told what a click on a map sets */
export function onPlotClick(handle) {
  clicked = handle;
}

/** @param {string} id */
export const plotOf = (id) => /** @type {HTMLElement} */ (byId(id).firstElementChild);

/** @param {HTMLElement} cursor */
function placeCursor(cursor) {
  const { graph = "", cursor: slider = "" } = cursor.dataset;
  const line = plotOf(graph) && lineAt(plotOf(graph), places[slider]);
  const style = line ? `display:block;left:${line.left}px;top:${line.top}px;height:${line.height}px` : "";
  if (cursor.dataset.placed !== style) cursor.style.cssText = cursor.dataset.placed = style;
}

/**
 * @param {string} slider
 * @param {number} value
 */
export function moveCursors(slider, value) {
  places[slider] = value;
  all(`[data-cursor=${slider}]`).forEach(placeCursor);
}

/** @type {Map<string, {width: number, height: number}>} */
const sizes = new Map();
const resizing = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const [size, figure] = [sizes.get(target.id), figures.get(target.id)];
    const { width, height } = contentRect;
    if (!figure || !width || (size && Math.abs(size.width - width) + Math.abs(size.height - height) < 1)) continue;
    sizes.set(target.id, { width, height });
    requestAnimationFrame(() => draw(target.id, figures.get(target.id) ?? figure));
  }
});

/**
 * @param {string} id
 * @param {Figure} figure
 */
export async function draw(id, figure) {
  const [holder, isNew] = [byId(id), !figures.has(id)];
  figures.set(id, figure);
  holder.parentElement?.style.setProperty("--rows", figure.layout.grid?.rows ?? 1);
  if (isNew) {
    holder.append(document.createElement("div"));
    sizes.set(id, { width: holder.clientWidth || 600, height: holder.clientHeight || 400 });
    resizing.observe(holder);
  }
  // Plotly writes the zoom into the layout that it is given, so it gets a copy.
  await react(plotOf(id), { data: figure.data, layout: { ...structuredClone(figure.layout), ...sizes.get(id) } });
  if (!isNew) return;
  const follow = () => all(`[data-graph=${id}]`).forEach(placeCursor);
  onPlot(plotOf(id), "afterplot", follow);
  follow();
  const [x, y] =
    /** @type {HTMLElement | null} */ (holder.closest("[data-click-sets]"))?.dataset.clickSets?.split(" ") ?? [];
  const rounded = (/** @type {number} */ value) => Number(value.toFixed(4));
  if (x)
    onPlot(plotOf(id), "click", ({ points: [point] }) => clicked({ [x]: rounded(point.x), [y]: rounded(point.y) }));
}
