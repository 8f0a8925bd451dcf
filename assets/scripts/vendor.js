// All use of Dash's and Plotly's globals and private parts. pyproject.toml holds both to the versions tested.
import { byId, pause } from "./dom.js";

const globals = /** @type {any} */ (window);

/**
 * @param {string} id
 * @param {object} props
 */
export const setProps = (id, props) => globals.dash_clientside.set_props(id, props);

/**
 * Dash calls this once its layout stands, and whenever a box changes.
 * @param {(boxes: {id: string, value: string | number}[]) => void} handle
 */
export function onBoxes(handle) {
  globals.dash_clientside ??= {};
  globals.dash_clientside.hsmix = {
    boxesChanged() {
      handle(globals.dash_clientside.callback_context.inputs_list);
    },
  };
}

/**
 * The sliders load late, and their thumbs come with no name for a screen reader.
 * They are watched here, since a Dash callback would take as long as drawing the plot.
 * @param {HTMLElement} slider
 * @param {string} name
 * @param {(value: number) => void} handle told each new value
 */
export async function watchThumb(slider, name, handle) {
  while (!slider.querySelector("[role=slider]")) await pause(20);
  const thumb = /** @type {Element} */ (slider.querySelector("[role=slider]"));
  const report = () => handle(Number(thumb.getAttribute("aria-valuenow")));
  thumb.setAttribute("aria-label", name);
  new MutationObserver(report).observe(thumb, { attributeFilter: ["aria-valuenow"] });
}

/**
 * The exact value of the data mark under the pointer, if it is on one.
 * @param {Element} target
 */
export function markedValue(target) {
  const mark = target.closest(".dash-slider-mark");
  return mark instanceof HTMLElement ? mark.style.getPropertyValue("--data") : "";
}

const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: "autosize" };
const plotlyLoaded = new Promise((resolve) =>
  globals.Plotly ? resolve(0) : byId("plotly-script").addEventListener("load", resolve),
);

/**
 * @param {HTMLElement} plot
 * @param {Figure} figure
 */
export async function react(plot, figure) {
  if (!globals.Plotly) await plotlyLoaded;
  await globals.Plotly.react(plot, figure.data, figure.layout, CONFIG);
}

/**
 * @param {any} plot
 * @param {"afterplot" | "click"} event
 * @param {(details: any) => void} handle
 */
export const onPlot = (plot, event, handle) => plot.on(`plotly_${event}`, handle);

/**
 * Where a vertical line at x runs, in pixels, or null if it is out of sight.
 * @param {any} plot
 * @param {number} x
 */
export function lineAt(plot, x) {
  const { xaxis, _size: size } = plot._fullLayout ?? {};
  const left = xaxis?.visible ? xaxis.l2p(x) : -1;
  return left >= 0 && left <= size.w ? { left: size.l + left, top: size.t, height: size.h } : null;
}

/**
 * Save a figure, zoomed as the plot on show is.
 * @param {any} plot
 * @param {Figure} figure
 * @param {string} format
 * @param {string} filename
 */
export function saveImage(plot, figure, format, filename) {
  for (const [name, axis] of Object.entries(plot.layout)) {
    if (axis?.autorange === false) Object.assign(figure.layout[name] ?? {}, { autorange: false, range: axis.range });
  }
  const { width, height } = figure.layout;
  return globals.Plotly.downloadImage(figure, { format, width, height, filename, scale: format === "png" ? 3 : 1 });
}
