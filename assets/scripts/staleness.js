// The one rule for staleness. Each element that the server fills knows the settings that it shows. While those are
// not the controls', it has aria-busy="true", and page.css dims it after a short grace.
import { byId, setAttribute } from "./dom.js";

/** @type {Map<string, Query>} by the element's id: the settings that the server filled it for */
const served = new Map();
/** @type {Map<string, Query>} by the element's id: the setting that a sweep has moved it to since */
const swept = new Map();
/** @type {Query} */
let controls = {};
let isDue = false;

function markElements() {
  isDue = false;
  for (const [id, settings] of served) {
    const element = byId(id);
    const shows = Object.entries({ ...settings, ...swept.get(id) });
    const isStale = shows.some(([name, value]) => controls[name] !== value);
    const isInHiddenView = Boolean(element.closest(".view:not(.current)"));
    setAttribute(element, "aria-busy", isStale && !isInHiddenView);
  }
}

/** Once for all the changes of one event, so that a panel which follows the hand is never marked in between. */
function markSoon() {
  if (!isDue) queueMicrotask(markElements);
  isDue = true;
}

/** @param {Query} settings */
export function controlsAre(settings) {
  controls = settings;
  markSoon();
}

/**
 * @param {string} id
 * @param {Query} settings only those that its content depends on
 */
export function nowShows(id, settings) {
  served.set(id, settings);
  swept.delete(id);
  markSoon();
}

/**
 * @param {string} id
 * @param {Query} setting empty once it is back at what the server sent
 */
export function sweptTo(id, setting) {
  swept.set(id, setting);
  markSoon();
}
