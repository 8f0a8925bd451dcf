// Drawing figures, and the cursors. A cursor is a line laid over its plot, so that moving it redraws nothing.
import { byId } from "./dom.js";
import { sweptTo } from "./staleness.js";
import { onTap, wasTap } from "./taps.js";
import { axisOf, hasPlotly, heightOf, onPlot, plotlyLoaded, react } from "./vendor.js";

const AXES = ["x", "y", "y2"];
const DOUBLE_CLICK_MS = 320;
const SWIPES_SCROLL = matchMedia("(pointer: coarse), (max-width: 640px)"); // elsewhere a drag over a plot zooms
const PRINTED = { width: 660, height: 350 };

/** @type {Map<string, Figure>} the server's last, by the plot's id */
const figures = new Map();
/** @type {Map<string, {width: number, height: number}>} */
const sizes = new Map();
/** @type {Record<string, number>} by slider */
const places = {};
/** @type {Set<string>} the plots that were drawn on held axes */
const onHeldAxes = new Set();
let [isHolding, isPrinting, revision] = [false, false, 0];

/** @type {(changes: Record<string, number>) => void} */
let clicked = () => {};

/** @param {typeof clicked} handle told what a click on a plot sets */
export function onPlotClick(handle) {
  clicked = handle;
}

/** @param {string} id */
export const plotOf = (id) => /** @type {HTMLElement} */ (byId(id).firstElementChild);

/** @param {string} id */
function placeCursor(id) {
  const [cursor, x] = [byId(`${id}-cursor`), axisOf(plotOf(id), "x")];
  const left = x ? x.start + x.slope * places[figures.get(id)?.layout.meta.slider] : Number.NaN;
  let style = "";
  if (x && left >= 0 && left <= x.length) {
    const { top, height } = heightOf(plotOf(id));
    style = `display:block;top:${top}px;height:${height}px;transform:translateX(${x.offset + left}px)`;
  }
  if (cursor.dataset.placed !== style) cursor.style.cssText = cursor.dataset.placed = style;
}

/**
 * @param {string} slider
 * @param {number} value
 */
export function moveCursors(slider, value) {
  places[slider] = value;
  for (const [id, { layout }] of figures) if (layout.meta.slider === slider) placeCursor(id);
}

const resizing = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const [size, { width, height }] = [sizes.get(target.id), contentRect];
    if (isPrinting || !width || (size && Math.abs(size.width - width) + Math.abs(size.height - height) < 1)) continue;
    sizes.set(target.id, { width, height });
    requestAnimationFrame(() => redraw(target.id));
  }
});

let clickTimer = 0;

// A tap on a plot sets its slider. In a zoomed plot it waits, since it may be the first of the two that end the zoom.
onTap((target, clientX) => {
  const holder = target.matches(".nsewdrag") && target.closest(".graph");
  if (!holder) return;
  const slider = figures.get(holder.id)?.layout.meta.slider;
  const x = axisOf(plotOf(holder.id), "x");
  const isSecondClick = Boolean(clickTimer);
  clearTimeout(clickTimer);
  clickTimer = 0;
  if (isSecondClick || !slider || !x) return;

  const value = (clientX - holder.getBoundingClientRect().left - x.offset - x.start) / x.slope;
  const isZoomed = AXES.some((name) => axisOf(plotOf(holder.id), name)?.isZoomed);
  const setSlider = () => {
    clickTimer = 0;
    clicked({ [slider]: value });
  };
  clickTimer = setTimeout(setSlider, isZoomed ? DOUBLE_CLICK_MS : 0);
});

/**
 * A click on a map sets the sliders of both its axes.
 * @param {string} id
 */
function followMapClicks(id) {
  onPlot(plotOf(id), "click", ({ points: [point] }) => {
    const [xSlider, ySlider] = figures.get(id)?.layout.meta.clicks ?? [];
    if (xSlider && wasTap()) clicked({ [xSlider]: point.x, [ySlider]: point.y });
  });
}

/**
 * A copy, since Plotly writes the zoom into the layout that it is given.
 * @param {string} id
 * @param {Figure} figure
 * @returns {Figure}
 */
function fitted(id, { data, layout }) {
  /** @type {Figure["layout"]} */
  const own = { ...structuredClone(layout), ...sizes.get(id), datarevision: revision++ };
  if (SWIPES_SCROLL.matches) own.dragmode = false;
  if (isPrinting) {
    const colours = layout.meta.on_paper ?? {};
    const height = layout.grid ? 110 + 180 * layout.grid.rows : PRINTED.height;
    const size = byId(id).closest("figure") ? {} : { width: PRINTED.width, height };
    return JSON.parse(JSON.stringify({ data, layout: { ...own, ...size } }), (_, value) => colours[value] ?? value);
  }
  onHeldAxes.delete(id);
  for (const name of isHolding ? AXES : []) {
    const [axis, wanted] = [axisOf(plotOf(id), name), own[`${name[0]}axis${name.slice(1)}`]];
    if (!axis || axis.isZoomed || wanted?.type !== "linear") continue;
    const [{ minallowed, maxallowed }, [low, high]] = [wanted.autorangeoptions, axis.range];
    if (Math.abs(minallowed - low) + Math.abs(maxallowed - high) > 1e-6 * (high - low)) onHeldAxes.add(id);
    wanted.autorangeoptions = { minallowed: low, maxallowed: high };
  }
  return { data, layout: own };
}

/** @param {string} id */
export async function redraw(id) {
  if (!hasPlotly()) await plotlyLoaded;
  const [holder, figure, isNew] = [byId(id), /** @type {Figure} */ (figures.get(id)), !plotOf(id)];
  if (isNew) {
    holder.append(Object.assign(document.createElement("div"), { ariaHidden: "true" }));
    sizes.set(id, { width: holder.clientWidth || 600, height: holder.clientHeight || 400 });
    resizing.observe(holder);
  }
  const drawn = react(plotOf(id), fitted(id, figure));
  holder.classList.remove("swept");
  sweptTo(id, {});
  holder.classList.toggle("held", onHeldAxes.has(id));
  placeCursor(id);
  await drawn;
  if (!isNew) return;
  onPlot(plotOf(id), "afterplot", () => placeCursor(id));
  placeCursor(id);
  followMapClicks(id);
}

/**
 * @param {string} id
 * @param {Figure} figure
 */
export function draw(id, figure) {
  figures.set(id, figure);
  byId(id).parentElement?.style.setProperty("--rows", figure.layout.grid?.rows ?? 1);
  if (figure.layout.meta.summary) byId(id).setAttribute("aria-label", figure.layout.meta.summary);
  return redraw(id);
}

/** @param {boolean} isOn whether the axes keep their ranges, as they do while a slider is held */
export function holdAxes(isOn) {
  isHolding = isOn;
}

/** Draw again what a sweep has moved, or what stands on held axes. */
export const restorePlots = () =>
  Promise.all(
    [...figures.keys()].filter((id) => byId(id).matches(".swept") || (!isHolding && onHeldAxes.has(id))).map(redraw),
  );

/** @param {boolean} isOn on paper the plots are light, and as wide as the page */
function setPrinting(isOn) {
  if (isPrinting === isOn) return;
  isPrinting = isOn;
  for (const id of figures.keys()) if (byId(id).closest(".view.current") && plotOf(id)) redraw(id);
}

addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));
