// Drawing figures, and the cursors. A cursor is a line laid over its plot, so that moving it redraws nothing.
import { byId } from "./dom.js";
import { sweptTo } from "./staleness.js";
import { onTap, wasTap } from "./taps.js";
import { axisKey, axisOf, hasPlotly, heightOf, isInsideAxes, onPlot, plotlyLoaded, react } from "./vendor.js";

const AXES = ["x", "y", "y2"];
const DOUBLE_CLICK_MS = 320;
const SWIPES_SCROLL = matchMedia("(pointer: coarse), (max-width: 640px)"); // elsewhere a drag over a plot zooms
const SAME_RANGE = 1e-6; // as a fraction of the range

// Sizes of plots, in pixels.
const HIDDEN_SIZE = { width: 600, height: 400 }; // for a plot whose holder has no size yet
const PRINTED_SIZE = { width: 660, height: 350 };
const PRINTED_GRID = { margins: 110, rowHeight: 180 }; // for a figure with rows of subplots

/** @type {Map<string, Figure>} the server's last, by the plot's id */
const figures = new Map();
/** @type {Map<string, {width: number, height: number}>} the size on the screen, by the plot's id */
const sizes = new Map();
/** @type {Record<string, number>} the value at which each slider's cursors stand */
const cursorValues = {};
/** @type {Set<string>} the plots whose axes are held at other ranges than their figures ask for */
const onHeldAxes = new Set();
let isHolding = false;
let isPrinting = false;
/** Each drawing has a new number, by which Plotly knows that its data have changed. */
let revision = 0;

/** @type {(changes: Record<string, number>) => void} */
let setSliders = () => {};

/** @param {typeof setSliders} handle told what a click on a plot sets */
export function onPlotClick(handle) {
  setSliders = handle;
}

/**
 * The element in which Plotly draws. It is null until the first drawing.
 * @param {string} id of its holder
 */
export const plotOf = (id) => /** @type {HTMLElement} */ (byId(id).firstElementChild);

/**
 * The style that puts a plot's cursor at its slider's value, or "" if that value is not on the axis.
 * @param {string} id
 */
function cursorStyle(id) {
  const xAxis = axisOf(plotOf(id), "x");
  if (!xAxis) return "";
  const slider = figures.get(id)?.layout.meta.slider;
  const pixel = xAxis.start + xAxis.slope * cursorValues[slider]; // NaN if the plot has no slider
  const isOnAxis = pixel >= 0 && pixel <= xAxis.length;
  if (!isOnAxis) return "";
  const { top, height } = heightOf(plotOf(id));
  return `display:block;top:${top}px;height:${height}px;transform:translateX(${xAxis.offset + pixel}px)`;
}

/** @param {string} id */
function placeCursor(id) {
  const cursor = byId(`${id}-cursor`);
  const style = cursorStyle(id);
  if (cursor.dataset.placed === style) return;
  cursor.dataset.placed = style;
  cursor.style.cssText = style;
}

/**
 * @param {string} slider
 * @param {number} value
 */
export function moveCursors(slider, value) {
  cursorValues[slider] = value;
  for (const [id, { layout }] of figures) {
    if (layout.meta.slider === slider) placeCursor(id);
  }
}

const resizing = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const { width, height } = contentRect;
    const before = sizes.get(target.id);
    const isHidden = !width;
    const isSameSize = before && Math.abs(before.width - width) + Math.abs(before.height - height) < 1;
    if (isPrinting || isHidden || isSameSize) continue;
    sizes.set(target.id, { width, height });
    requestAnimationFrame(() => redraw(target.id));
  }
});

/** The timer of a click that has yet to set its slider, or 0. A second click in that time cancels it. */
let pendingFirstClick = 0;

// A tap on a plot sets its slider. In a zoomed plot it waits, since it may be the first of the two that end the zoom.
onTap((target, clientX) => {
  const holder = isInsideAxes(target) ? target.closest(".graph") : null;
  if (!holder) return;
  const slider = figures.get(holder.id)?.layout.meta.slider;
  const xAxis = axisOf(plotOf(holder.id), "x");
  const isSecondClick = Boolean(pendingFirstClick);
  clearTimeout(pendingFirstClick);
  pendingFirstClick = 0;
  if (isSecondClick || !slider || !xAxis) return;

  const pixel = clientX - holder.getBoundingClientRect().left - xAxis.offset;
  const value = (pixel - xAxis.start) / xAxis.slope;
  const isZoomed = AXES.some((name) => axisOf(plotOf(holder.id), name)?.isZoomed);
  const setSlider = () => {
    pendingFirstClick = 0;
    setSliders({ [slider]: value });
  };
  pendingFirstClick = setTimeout(setSlider, isZoomed ? DOUBLE_CLICK_MS : 0);
});

/**
 * A click on a map sets the sliders of both its axes.
 * @param {string} id
 */
function followMapClicks(id) {
  onPlot(plotOf(id), "click", ({ points: [point] }) => {
    const [xSlider, ySlider] = figures.get(id)?.layout.meta.clicks ?? [];
    if (xSlider && wasTap()) setSliders({ [xSlider]: point.x, [ySlider]: point.y });
  });
}

/**
 * A deep copy of a figure, with some colours replaced wherever they stand. JSON.parse visits every value.
 * @param {Figure} figure
 * @param {Record<string, string>} replacements
 * @returns {Figure}
 */
function withColours(figure, replacements) {
  return JSON.parse(JSON.stringify(figure), (_, value) => replacements[value] ?? value);
}

/**
 * A copy of a figure for printing: in light colours, and as wide as the page unless it stands in a <figure>.
 * @param {string} id
 * @param {Figure} figure
 * @returns {Figure}
 */
function forPrinting(id, { data, layout }) {
  const { grid, meta } = layout;
  const height = grid ? PRINTED_GRID.margins + PRINTED_GRID.rowHeight * grid.rows : PRINTED_SIZE.height;
  const size = byId(id).closest("figure") ? {} : { width: PRINTED_SIZE.width, height };
  return withColours({ data, layout: { ...layout, ...size } }, meta.print_colours ?? {});
}

/**
 * Change a layout so that its linear axes keep the ranges that the plot has on show.
 * @param {string} id
 * @param {Figure["layout"]} layout
 * @returns {boolean} whether any of those differs from the range that the layout asked for
 */
function keepRanges(id, layout) {
  let differs = false;
  for (const name of AXES) {
    const drawnAxis = axisOf(plotOf(id), name);
    const newAxis = layout[axisKey(name)];
    if (!drawnAxis || drawnAxis.isZoomed || newAxis?.type !== "linear") continue;
    const [low, high] = drawnAxis.range;
    const { minallowed, maxallowed } = newAxis.autorangeoptions;
    const difference = Math.abs(minallowed - low) + Math.abs(maxallowed - high);
    if (difference > SAME_RANGE * (high - low)) differs = true;
    newAxis.autorangeoptions = { minallowed: low, maxallowed: high };
  }
  return differs;
}

/**
 * The server's figure, fitted to the screen or to paper. Its layout is a copy, since Plotly writes the zoom into it.
 * @param {string} id
 * @param {Figure} figure
 * @returns {Figure}
 */
function fitted(id, figure) {
  /** @type {Figure["layout"]} */
  const layout = { ...structuredClone(figure.layout), ...sizes.get(id), datarevision: revision };
  if (SWIPES_SCROLL.matches) layout.dragmode = false;
  if (isPrinting) return forPrinting(id, { data: figure.data, layout });
  return { data: figure.data, layout };
}

/**
 * Put into a holder the element in which Plotly will draw, and follow the holder's size.
 * @param {HTMLElement} holder
 */
function makePlot(holder) {
  holder.append(Object.assign(document.createElement("div"), { ariaHidden: "true" }));
  const width = holder.clientWidth || HIDDEN_SIZE.width;
  const height = holder.clientHeight || HIDDEN_SIZE.height;
  sizes.set(holder.id, { width, height });
  resizing.observe(holder);
}

/**
 * Draw the server's last figure for a plot, which undoes whatever a sweep has moved.
 * @param {string} id
 */
async function redraw(id) {
  if (!hasPlotly()) await plotlyLoaded;
  const holder = byId(id);
  const figure = /** @type {Figure} */ (figures.get(id));
  const isNew = !plotOf(id);
  if (isNew) makePlot(holder);
  const toDraw = fitted(id, figure);
  revision++;
  if (!isPrinting) {
    const isHeld = isHolding && keepRanges(id, toDraw.layout);
    if (isHeld) onHeldAxes.add(id);
    else onHeldAxes.delete(id);
  }
  const drawn = react(plotOf(id), toDraw);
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

/** Draw again the plots that a sweep has moved, and those whose axes are no longer to be held. */
export function restorePlots() {
  const ids = [...figures.keys()].filter((id) => {
    const isSwept = byId(id).matches(".swept");
    const isReleased = !isHolding && onHeldAxes.has(id);
    return isSwept || isReleased;
  });
  return Promise.all(ids.map(redraw));
}

/** @param {boolean} isOn on paper the plots are light, and as wide as the page */
function setPrinting(isOn) {
  if (isPrinting === isOn) return;
  isPrinting = isOn;
  for (const id of figures.keys()) {
    const isOnShow = byId(id).closest(".view.current") && plotOf(id);
    if (isOnShow) redraw(id);
  }
}

addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));
