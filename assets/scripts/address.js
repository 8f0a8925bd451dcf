// Keeps the address bar, the history and the scroll positions in step with the view.
import { onShown, openLink, shown } from "./view.js";

const WRITE_AFTER_MS = 150; // browsers limit how often a page may change its address

/** @type {Record<string, number>} how far down each view was last scrolled */
const scrolled = {};
let viewOnShow = "";
/** Whether the view that is about to be shown comes from the address bar, as after Back or Forward. */
let isReturning = false;
let writeTimer = 0;

/** The whole URL of the view on show. */
export function link() {
  const relative = shown.query ? `?${shown.query}` : location.pathname;
  return new URL(relative, location.href).href;
}

function cancelWriting() {
  clearTimeout(writeTimer);
  writeTimer = 0;
}

function writeAddress() {
  cancelWriting();
  history.replaceState(history.state, "", link());
}

/**
 * Call this before a jump, so that Back undoes it. The sliders only change the present entry.
 * @param {{step: string} | null} state the step of a tour that the new entry shows
 * @param {string} [query] its address, until the server has answered
 */
export function addToHistory(state = history.state, query = undefined) {
  if (writeTimer) writeAddress();
  const address = query ? `?${query}` : undefined; // undefined keeps the present address
  history.pushState(state, "", address);
}

/** Show what the address says: at first, and after Back or Forward. */
export function openAddress() {
  cancelWriting();
  isReturning = true;
  return openLink(location.search);
}

history.scrollRestoration = "manual";
addEventListener("scroll", () => {
  if (document.documentElement.dataset.view === viewOnShow) scrolled[viewOnShow] = scrollY;
});

onShown(({ settings }) => {
  const { view } = settings;
  if (viewOnShow && viewOnShow !== view) {
    const startsAtTop = view === "explore" && !isReturning; // whatever led there wants its plots seen
    scrollTo(0, startsAtTop ? 0 : (scrolled[view] ?? 0));
  }
  viewOnShow = view;
  isReturning = false;
  cancelWriting();
  writeTimer = setTimeout(writeAddress, WRITE_AFTER_MS);
});
