// The scripts' use of Dash's and Plotly's globals and private parts.
// pyproject.toml holds both to the versions tested.
import { all, byId, nearestOf, pause } from "./dom.js";

const globals = /** @type {any} */ (window);
const THUMB_PIXELS = 24; // as controls.css sets it
const THUMB_POLL_MS = 20;
const PNG_SCALE = 3; // pixels of a saved image for each pixel of its figure

/**
 * @param {string} id
 * @param {object} props
 */
export const setProps = (id, props) => globals.dash_clientside.set_props(id, props);

/** @param {EventTarget | null} target */
export const isDashSlider = (target) => target instanceof Element && Boolean(target.closest(".dash-slider-root"));

/**
 * The thumb of one of Dash's sliders. They load late, so there may be none yet.
 * @param {string} name
 */
export const thumbOf = (name) =>
  /** @type {HTMLElement | null} */ (document.querySelector(`#slider-${name} [role=slider]`));

/**
 * Give a thumb a name for a screen reader, once it is there. Dash gives it none.
 * @param {string} name
 * @param {string} label
 */
export async function nameThumb(name, label) {
  while (!thumbOf(name)) await pause(THUMB_POLL_MS);
  thumbOf(name)?.setAttribute("aria-label", label);
}

/**
 * @param {string} name
 * @returns {Track} the stretch that the middle of its thumb can cover
 */
export function trackOf(name) {
  const { left, width } = all(`#slider-${name} .dash-slider-root`)[0].getBoundingClientRect();
  return { left: left + THUMB_PIXELS / 2, width: width - THUMB_PIXELS };
}

/**
 * Move a thumb as Dash would, but without a render.
 * @param {string} name
 * @param {number} value
 * @param {number} along its place on the track, from 0 to 1
 */
export function placeThumb(name, value, along) {
  const thumb = thumbOf(name);
  if (!thumb?.parentElement) return;
  const inset = THUMB_PIXELS * (0.5 - along); // keeps the whole thumb on the slider at either end
  thumb.parentElement.style.left = `calc(${100 * along}% + ${inset}px)`;
  all(`#slider-${name} .dash-slider-range`)[0].style.right = `${100 - 100 * along}%`;
  thumb.setAttribute("aria-valuenow", String(value));
}

/**
 * The exact value of the mark for data that a press is on or beside, or "" if there is none.
 * @param {string} name
 * @param {PointerEvent} down
 * @param {number} reach in pixels, along the slider
 */
export function dataMarkNear(name, { target, clientX }, reach) {
  const distance = (/** @type {HTMLElement} */ mark) => {
    const { left, right } = mark.getBoundingClientRect();
    return Math.abs((left + right) / 2 - clientX);
  };
  // The server writes such a mark's value into its style, as the property --data.
  const marks = all(`#slider-${name} .dash-slider-mark[style*="--data"]`);
  const inReach = marks.filter((mark) => mark === target || distance(mark) < reach);
  return nearestOf(inReach, distance)?.style.getPropertyValue("--data") ?? "";
}

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: "autosize" };

export const plotlyLoaded = new Promise((resolve) => {
  if (globals.Plotly) resolve(0);
  else byId("plotly-script").addEventListener("load", resolve);
});

export const hasPlotly = () => Boolean(globals.Plotly);

/**
 * Draw a figure. Plotly must have loaded. It returns a promise, but has drawn by the time that it returns.
 * @param {HTMLElement} plot
 * @param {Figure} figure
 */
export const react = (plot, figure) => globals.Plotly.react(plot, figure.data, figure.layout, CONFIG);

/**
 * @param {any} plot
 * @param {"afterplot" | "click"} event
 * @param {(details: any) => void} handle
 */
export const onPlot = (plot, event, handle) => plot.on(`plotly_${event}`, handle);

/** @param {Element} target of a pointer. Plotly lays a cover over the area between a plot's axes. */
export const isInsideAxes = (target) => target.matches(".nsewdrag");

/**
 * The key of an axis in a layout: "xaxis" for "x", and "yaxis2" for "y2".
 * @param {string} name
 */
export const axisKey = (name) => `${name[0]}axis${name.slice(1)}`;

/**
 * A linear axis as it is drawn, if the plot has it. Pixels count from the corner of its own subplot.
 * @param {any} plot
 * @param {string} name such as "x" or "y2"
 * @returns {Axis | null}
 */
export function axisOf(plot, name) {
  const axis = plot?._fullLayout?.[axisKey(name)];
  if (!axis?.visible || axis.type !== "linear") return null;
  return {
    range: [...axis.range],
    offset: axis._offset,
    length: axis._length,
    slope: axis._m,
    start: axis._b,
    isZoomed: !axis.autorange,
  };
}

/**
 * The top and the height of all its subplots together, in pixels.
 * @param {any} plot
 */
export const heightOf = (plot) => ({ top: plot._fullLayout._size.t, height: plot._fullLayout._size.h });

/**
 * Give a trace's line, or its filling, a new outline. Plotly.animate does the same at half the rate on a phone.
 * @param {HTMLElement} plot
 * @param {string} uid
 * @param {string} outline an SVG path, or "" for none
 */
export function moveTrace(plot, uid, outline) {
  const trace = plot.querySelector(`.scatterlayer .trace${uid}`);
  if (!trace) return;
  trace.classList.add("following");

  // Plotly draws a line with gaps as several paths. The first takes the whole outline.
  const [firstPath, ...otherPaths] = trace.querySelectorAll(".js-line");
  firstPath?.setAttribute("d", outline);
  for (const path of otherPaths) path.setAttribute("d", "");

  const closedOutline = outline ? `${outline}Z` : "";
  trace.querySelector(".js-fill")?.setAttribute("d", closedOutline);
}

/**
 * Save a figure, zoomed as the plot on show is.
 * @param {any} plot
 * @param {Figure} figure
 * @param {string} format
 * @param {string} filename
 */
export function saveImage(plot, figure, format, filename) {
  for (const [key, axis] of Object.entries(plot.layout)) {
    const isZoomed = axis?.autorange === false;
    if (isZoomed && figure.layout[key]) Object.assign(figure.layout[key], { autorange: false, range: axis.range });
  }
  const { width, height } = figure.layout;
  const scale = format === "png" ? PNG_SCALE : 1;
  return globals.Plotly.downloadImage(figure, { format, width, height, filename, scale });
}
