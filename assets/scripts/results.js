// The results of this tab's live runs, by the field of the scene that they go to.
import { contribute } from "./view.js";

const [MOST, STORE] = [60, "hsmix-runs-2"];

/** @type {Record<string, Point[]>} */
export let results = {};
try {
  results = JSON.parse(sessionStorage.getItem(STORE) ?? "{}");
} catch {
  // Storage is off limits in some frames. The results then last until the page is reloaded.
}

/** @param {Record<string, Point[]>} next */
export function keepResults(next) {
  results = next;
  try {
    sessionStorage.setItem(STORE, JSON.stringify(results));
  } catch {
    // As above.
  }
}

/** @param {Point} point */
const placeOf = ({ value, error, source, ...place }) => JSON.stringify(place);

/**
 * A result replaces an earlier one for the same state.
 * @param {string} field
 * @param {Point} point
 */
export function addResult(field, point) {
  const others = (results[field] ?? []).filter((other) => placeOf(other) !== placeOf(point));
  keepResults({ ...results, [field]: [...others.slice(1 - MOST), point] });
}

contribute(() => results);
