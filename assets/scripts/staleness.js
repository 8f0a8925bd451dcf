// The one rule for staleness. Each element that the server fills knows the settings that it shows. While those are
// not the controls', it has aria-busy="true", and page.css dims it after a short grace.
import { byId, setFlag } from "./dom.js";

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
    setFlag(element, "aria-busy", isStale && !isInHiddenView);
  }
}

/** Mark the elements once, after all the changes of one event, so that a swept panel is never stale in between. */
function markSoon() {
  if (!isDue) queueMicrotask(markElements);
  isDue = true;
}

/**
 * Record the settings at which the controls stand.
 * @param {Query} settings
 */
export function controlsAre(settings) {
  controls = settings;
  markSoon();
}

/**
 * Record the settings for which the server has filled an element.
 * @param {string} id
 * @param {Query} settings only those that its content depends on
 */
export function nowShows(id, settings) {
  served.set(id, settings);
  swept.delete(id);
  markSoon();
}

/**
 * Make an element stale whatever the controls say, until `nowShows` is next called for it.
 * @param {string} id
 */
export const markStale = (id) => nowShows(id, { noSuchControl: "never matches" });

/**
 * Record the setting to which a sweep has moved an element.
 * @param {string} id
 * @param {Query} setting empty once it is back at what the server sent
 */
export function sweptTo(id, setting) {
  swept.set(id, setting);
  markSoon();
}
