// Putting the server's answer on the page: the view, and each of its panels that changed.
import { all, byId, fill, focusOn } from "./dom.js";
import { draw, restorePlots } from "./plots.js";
import { nowShows } from "./staleness.js";
import { hasPlotly, setProps } from "./vendor.js";

/** @type {Record<string, string>} the key of each panel on show, by which the server knows what it need not send */
export const panelKeys = {};
/** @type {Record<string, string>} the last Dash properties of each element, as JSON */
const properties = {};

/**
 * Switch to the view of a reply, with the controls that act on it.
 * @param {ViewReply} reply
 */
export function showView({ state, settings }) {
  const { view } = settings;
  const pageData = document.documentElement.dataset;
  if (pageData.projector !== String(state.projector)) pageData.projector = String(state.projector);
  if (pageData.view === view) return;

  const left = byId(`view-${pageData.view}`);
  const entered = byId(`view-${view}`);
  const hadFocus = left?.contains(document.activeElement);
  left?.classList.remove("current");
  entered.classList.add("current");
  pageData.view = view;

  const controlsOfView = (entered.dataset.controls ?? "").split(" ");
  for (const control of all("[data-control]")) control.hidden = !controlsOfView.includes(control.dataset.control ?? "");
  for (const sentence of all("[data-about]")) sentence.hidden = sentence.dataset.about !== view;
  if (hadFocus) focusOn(entered);
}

/**
 * Give an element its new HTML, Dash properties and attributes. A figure is drawn separately.
 * @param {string} id
 * @param {Update} update
 */
export function updateElement(id, { html, props, attributes }) {
  if (html !== undefined) fill(id, html);
  if (props && properties[id] !== JSON.stringify(props)) {
    properties[id] = JSON.stringify(props);
    setProps(id, props);
  }
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (value === null) byId(id).removeAttribute(name);
    else byId(id).setAttribute(name, value);
  }
}

/**
 * Put the panels on the page. If Plotly has yet to load, the texts go up at once and the plots follow.
 * @param {ViewReply["panels"]} panels
 * @param {Query} settings those that they were built for
 */
export async function fillPanels(panels, settings) {
  // The plots go first: they measure the page, which is quicker before the texts have changed it.
  // Once Plotly has loaded, `draw` has drawn by the time that it returns its promise.
  const drawings = [];
  for (const [name, { key, inputs, updates }] of Object.entries(panels)) {
    panelKeys[name] = key;
    const shows = Object.fromEntries(inputs.map((input) => [input, settings[input]]));
    for (const [id, update] of Object.entries(updates)) {
      if (update.figure) drawings.push(draw(id, update.figure));
      if (update.figure || update.html !== undefined) nowShows(id, shows);
    }
  }
  drawings.push(restorePlots());
  for (const { updates } of Object.values(panels)) {
    for (const [id, update] of Object.entries(updates)) updateElement(id, update);
  }
  if (hasPlotly()) await Promise.all(drawings);
}
