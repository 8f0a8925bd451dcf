// The results of this tab's live runs, by the field of the scene that they go to.
import { contribute } from "./view.js";

const MOST_RESULTS = 60; // in each field. The oldest go first.
const STORAGE_KEY = "hsmix-runs-2";

/** @type {Record<string, Point[]>} */
export let results = {};
try {
  results = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
} catch {
  // Storage is off limits in some frames. The results then last until the page is reloaded.
}

/** @param {Record<string, Point[]>} next */
export function keepResults(next) {
  results = next;
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(results));
  } catch {
    // Where storage is off limits, the results last until the page is reloaded.
  }
}

/**
 * The settings that a point belongs to, as JSON: all that it holds but the measurement.
 * @param {Point} point
 */
function settingsOf(point) {
  const { value, error, source, ...settings } = point;
  return JSON.stringify(settings);
}

/**
 * Keep a result. It replaces an earlier one for the same settings.
 * @param {string} field
 * @param {Point} point
 */
export function addResult(field, point) {
  const earlier = results[field] ?? [];
  const others = earlier.filter((other) => settingsOf(other) !== settingsOf(point));
  const latest = [...others, point].slice(-MOST_RESULTS);
  keepResults({ ...results, [field]: latest });
}

contribute(() => results);
